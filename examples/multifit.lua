-- MULTIFIT of Coffman, Garey and Johnson: first fit decreasing, with the capacity bisected.
--
--     adversary search --algo examples/multifit.lua -m 2

parameters = {rounds = 20}

local function first_fit(jobs, order, m, capacity)
  local loads, chosen = {}, {}
  for i = 1, m do loads[i] = 0 end
  for _, j in ipairs(order) do
    local i = 1
    while i <= m and loads[i] + jobs[j] > capacity do i = i + 1 end
    if i > m then return nil end
    loads[i], chosen[j] = loads[i] + jobs[j], i
  end
  return chosen
end

function solve(jobs, problem)
  local m, order, total = problem.machines, {}, 0
  for j, size in ipairs(jobs) do order[j], total = j, total + size end
  table.sort(order, function(a, b) return jobs[a] > jobs[b] end)
  local low, high = math.max(total / m, jobs[order[1]]), math.max(2 * total / m, jobs[order[1]])
  for _ = 1, parameters.rounds do
    local middle = (low + high) / 2
    if first_fit(jobs, order, m, middle) then high = middle else low = middle end
  end
  return first_fit(jobs, order, m, high)
end
