# Three depots supply three shops. depot-yesterday.dat can be met, and depot-today.dat cannot.
set DEPOTS;
set SHOPS;
param held{DEPOTS};
param ordered{SHOPS};
var ship{DEPOTS, SHOPS} >= 0;
minimize moved: sum{d in DEPOTS, s in SHOPS} ship[d, s];
s.t. stock{d in DEPOTS}: sum{s in SHOPS} ship[d, s] <= held[d];
s.t. order{s in SHOPS}: sum{d in DEPOTS} ship[d, s] >= ordered[s];
end;
