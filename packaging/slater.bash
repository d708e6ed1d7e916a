# Bash completion for slater. The options come from `slater --help`, so they cannot go stale.

_slater() {
  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} choices=
  local commands='solve diagnose conflict repair trace verify convert shell learn'
  case $before in
    --method) choices='classic adaptive kelley level subgradient quadratic-penalty barrier' ;;
    --norm) choices='l1 l2 linf count' ;;
    --integers) choices='relax respect optimise' ;;
    --format) choices='slt lp mps mod nl' ;;
    learn) choices=$("$1" learn </dev/null 2>/dev/null | awk '/^  / { print $2 }') ;;
    *)
      if [[ $word == -* ]]; then
        local command=
        [[ " $commands " != *" ${COMP_WORDS[1]} "* ]] || command=${COMP_WORDS[1]}
        choices=$("$1" $command --help 2>/dev/null | awk '/^  --/ { print $1 }')
      elif ((COMP_CWORD == 1)); then
        choices=$commands
      fi
      ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

# With no match, bash completes file names.
complete -o default -F _slater slater
