-- The machines in turn.
--
--     adversary search --algo examples/round_robin.lua -m 6

function assign(job, machines, state, problem)
  state.last = (state.last or 0) % #machines + 1
  return state.last
end
