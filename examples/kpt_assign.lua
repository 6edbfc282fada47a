-- kpt.lua with a memory: it sorts the machines itself, and keeps their total load in `state`.
--
--     adversary search --algo examples/kpt_assign.lua:alpha=1.8 -m 6

parameters = {alpha = 1.945}

function assign(job, machines, state, problem)
  local order = {}
  for i = 1, #machines do order[i] = i end
  table.sort(order, function(a, b) return machines[a].load < machines[b].load end)
  local below = state.total or 0
  state.total = below + job
  for k = #machines, 2, -1 do
    local load = machines[order[k]].load
    below = below - load
    if load + job <= parameters.alpha * below / (k - 1) then return order[k] end
  end
  return order[1]
end
