-- The algorithm of Karger, Phillips and Torng: the tallest machine that, with the job, stays
-- within alpha times the mean load of the machines below it.
--
--     adversary search --algo examples/kpt.lua:alpha=1.8 -m 6

parameters = {alpha = 1.945}

function place(loads, job, problem)
  local below = 0
  for k = 1, #loads do
    below = below + loads[k]
  end
  for k = #loads, 2, -1 do
    below = below - loads[k]
    if (loads[k] + job) * (k - 1) <= parameters.alpha * below then
      return k
    end
  end
  return 1
end
