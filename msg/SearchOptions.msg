# How to search. Whatever is left out comes from the planner's parameter of the same name.
# Giving either time_limit or iterations sets both parameters aside.

int32 NONE=-1

float64 time_limit -1.0   # seconds of search, not counting the roadmap
int64 iterations -1       # per thread; without a time limit, a seed always gives the same plan
int64 seed -1
string solver             # lns, paper, greedy, random or milp
float64 time_margin -1.0  # plan as if all travel took this share longer: 0.2 is 20%
bool[<=1] verify          # give only a plan that has come through a clean simulated run
