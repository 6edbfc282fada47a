// Shares the work among the methods by stride scheduling: each is charged its work over its weight,
// and the one charged least goes next. A weight grows with how often the method improves anything.
#pragma once

#include "adversary/search/portfolio/state.h"

Method accounts_next_method(const Search *search);
void accounts_charge(Search *search, Method method, double work);
void accounts_reward(Search *search, Method method, double reward); // from 0 to 1

// For a run that the clock ends: keeps tasks well within its length, and times a user's algorithm
// that runs outside the recorded paths, since nothing else tells what it costs.
void accounts_fit_to_clock(Search *search, double deadline);

double accounts_total_work(const Search *search);

// Short tasks give a first answer at once; they lengthen with the run, up to some seconds.
double accounts_usual_task(const Search *search);
