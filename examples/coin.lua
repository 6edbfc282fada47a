-- Randomised: the least loaded machine, or by a biased coin the next.
--
--     adversary search --algo examples/coin.lua -m 2

parameters = {p = 0.75}

function place(loads, job, problem)
  if loads[2] > 2 * loads[1] + job or loads[1] == loads[2] then return 1 end
  return problem.choose{parameters.p, 1 - parameters.p}
end
