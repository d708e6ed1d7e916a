# Shared by the scripts here: the Debian packages that each job needs, and the build.

project=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

BUILD_PACKAGES=(gcc libc6-dev meson ninja-build pkg-config libglpk-dev libgmp-dev libjansson-dev
  zlib1g-dev libsuitesparse-dev libncurses-dev libreadline-dev)
TEST_PACKAGES=(libcmocka-dev libamplsolver-dev chromium glpk-utils locales tmux python3)

is_installed() {
  [[ $(dpkg-query --show --showformat='${db:Status-Status} ' "$1" 2>/dev/null) == installed* ]]
}

# Installs those of the packages that are missing. Messages go to standard error, and nothing here
# reads standard input, since both may be meant for slater.
require_packages() {
  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    wanted_packages="$*"
    command -v meson >/dev/null || list_packages
    return
  fi
  local package missing=() elevate=()
  for package in "$@"; do
    is_installed "$package" || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing the missing packages: ${missing[*]}" >&2
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "There is no sudo here. As root, run: apt-get install ${missing[*]}" >&2
      exit 1
    fi
    elevate=(sudo)
  fi
  local apt=("${elevate[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  "${apt[@]}" update </dev/null >&2 || echo "Going on with the package lists at hand." >&2
  "${apt[@]}" install --yes --no-install-recommends "${missing[@]}" </dev/null >&2
}

list_packages() {
  echo "Install your system's equivalents of these Debian packages, then try again:" >&2
  echo "  $wanted_packages" >&2
  exit 1
}

# configure FOLDER [MESON OPTIONS]: sets the folder up, unless it already has those options.
configure() {
  local folder=$project/$1 again=() log
  shift
  if [[ -f $folder/build.ninja ]]; then
    (($# > 0)) || return 0
    [[ $(cat "$folder/options" 2>/dev/null) != "$*" ]] || return 0
    again=(--reconfigure)
  fi
  if ! log=$(meson setup "${again[@]}" "$@" "$folder" "$project" 2>&1 </dev/null); then
    echo "$log" >&2
    [[ -z ${wanted_packages-} ]] || list_packages
    exit 1
  fi
  echo "$*" >"$folder/options"
}

# build FOLDER [TARGETS]: silent when there is nothing to do.
build() {
  local folder=$project/$1
  shift
  if [[ $(ninja -C "$folder" -n "$@" </dev/null 2>&1) != *"no work to do"* ]]; then
    ninja -C "$folder" "$@" </dev/null >&2
  fi
}

# run_tests FOLDER [NAMES]: ends with a count of the CMocka tests in all the test programs.
run_tests() {
  local folder=$project/$1 status=0
  shift
  meson test -C "$folder" --print-errorlogs "$@" </dev/null || status=$?
  awk '/^\[ +OK \]/ { passed++ } /^\[ RUN +\]/ { run++ } /^\[  SKIPPED \] [a-z]/ { skipped[$4] }
       /^Skipped, because / && !said[$0]++ { print }
       END { print passed + 0 " passed, " run - passed - length(skipped) " failed" \
                   (length(skipped) ? ", " length(skipped) " skipped" : "") }' \
    "$folder/meson-logs/testlog.txt"
  return "$status"
}
