-- Loads a script and calls its function, as script/language.h says. python/driver.py is its twin.
local host, library, memory, script, facts = ...
library = library(host)
memory = memory(host, library)
local m, renew, move, huge = facts.machines, host.renew, table.move, math.huge
local is_size = host.is_size or function() return false end

------------------------------------------------------------------------------------------ Loading

local defaults = {}

-- Even a default goes through its text, so that a result's parameters give the same script.
local function set_parameters(parameters)
  if type(parameters) ~= "table" then return end
  for _, key in ipairs(library.keys(parameters)) do
    local value = parameters[key]
    local given, kind = facts.parameters[key], is_size(value) and "number" or type(value)
    local text = type(key) == "string" and (kind == "string" or kind == "boolean") and tostring(value)
    if type(key) == "string" and kind == "number" and -huge < value and value < huge then
      text = is_size(value) and tostring(value) or host.spell(value)
      parameters[key] = host.read_number(given or text, math.type(value) ~= "integer") or value
    elseif text and given then
      parameters[key] = kind == "string" and given or given == "true"
    end
    if text then move({key, string.sub(kind, 1, 1) .. text}, 1, 2, #defaults + 1, defaults) end
  end
end

local globals = setmetatable(library.new_globals(), {
  __index = function(_, name)
    if rawget(library.withheld, name) then
      error("'" .. name .. "' is not available to a Lua script; write it in Python if you need it")
    end
  end,
  -- At once, so that the rest of the file sees the user's values.
  __newindex = function(all, name, value)
    if name == "parameters" then set_parameters(value) end
    rawset(all, name, value)
  end})
host.set_globals(script, globals)
library.keeps_order_of_numbers = true
script()
set_parameters(#defaults == 0 and globals.parameters)
library.keep_keys()

-- Beside `place`, the other names are free for helpers.
local defines, name = {}, nil
for _, candidate in ipairs{"place", "assign", "dispatch", "solve"} do
  if type(globals[candidate]) == "function" and not defines.place then
    defines[candidate], name = true, candidate
  end
end
local algorithm = name and globals[name]
library.keeps_order_of_numbers = name == "place"

-------------------------------------------------------------------------------------- The problem

local inputs, taken, rolls, rolled, samples -- of this call
local FLAGS = {speeds = "--speeds", known_opt = "--known-opt", known_sum = "--known-sum"}
local PROBLEM = {__index = function(_, field) host.missing(field, rawget(FLAGS, field)) end}

local function take(count)
  taken = taken + count
  return move(inputs, taken - count + 1, taken, 1, {})
end

local function is_number(value)
  return is_size(value) or type(value) == "number" and -huge < value and value < huge
end

local function choose(...)
  local weights, total = select(-1, nil, ...), 0
  for _, weight in ipairs(type(weights) == "table" and weights or {}) do
    if not is_number(weight) or weight < 0 then error("a weight must be a number, 0 or more") end
    total = total + weight
  end
  if not (total > 0) then error("problem.choose needs a list of weights that are not all 0") end
  rolled = rolled + 1
  if rolls[rolled] then return rolls[rolled] end
  if not samples then host.want_roll(weights) end
  local left = total * host.draw() / 4294967296
  for index, weight in ipairs(weights) do
    left = left - weight
    if left < 0 then return index end
  end
  return #weights
end

local function new_problem()
  taken = 2
  return setmetatable({
    machines = m, objective = facts.objective, order = facts.decreasing and "decreasing" or nil,
    known_opt = facts.known_opt and inputs[1] or nil, known_sum = facts.known_sum and inputs[2] or nil,
    speeds = facts.related and take(m) or nil, choose = facts.chooses and choose or nil}, PROBLEM)
end

local function describe(value)
  if is_size(value) then return "the size " .. tostring(value) end
  if type(value) == "string" then return "the text " .. value end
  return type(value) == "table" and "a table" or type(value) == "function" and "a function" or tostring(value)
end

local function index_in(count, answer, what)
  local index = type(answer) == "number" and math.tointeger(answer)
  if index and 1 <= index and index <= count then return index end
  error(string.format("%s returned %s, but must return %s's index from 1 to %d", name,
                      describe(answer), what, count))
end

-- The script may have sorted its list, so an index stands for what is there now.
local function pick(list, given, index_of, answer, what)
  if rawget(index_of, answer) then return rawget(index_of, answer) end
  local at = index_in(#list, answer, what)
  if facts.reads_index and list[at] ~= given[at] then
    error(string.format("%s reordered its list and returned %d, which may be a place in it or an " ..
                        "`index`; return %s itself", name, at, what))
  end
  return rawget(index_of, list[at]) or error(name .. " returned the index of something that is not " .. what)
end

local MACHINE = {__newindex = function() error("a machine takes no new fields; use `state`") end}

local function new_machines(problem, loads)
  local machines, index_of, speeds = {}, {}, rawget(problem, "speeds")
  for i = 1, m do
    local machine = {index = i, load = loads and loads[i] or 0, speed = speeds and speeds[i] or 1,
                     jobs = facts.reads_jobs and {} or nil}
    if name == "dispatch" then machine.idle, machine.free_at = true, 0 end
    machines[i] = setmetatable(machine, MACHINE)
    rawset(index_of, machine, i)
    host.enrol(machine)
  end
  return machines, index_of
end

local function give(machine, job)
  if facts.reads_jobs then table.insert(machine.jobs, job) end
end

local function assign(job, machines, index_of, state, problem)
  local list = move(machines, 1, m, 1, {})
  renew()
  local chosen = pick(list, machines, index_of, algorithm(job, list, state, problem), "a machine")
  give(machines[chosen], job)
  return chosen
end

------------------------------------------------------------------------------------------- A step

local steps = {}

function steps.place(problem)
  local loads = take(m)
  return {index_in(m, algorithm(loads, inputs[taken + 1], problem), "a machine")}, "", {}
end

function steps.assign(problem, shape)
  local machines, index_of = new_machines(problem, take(m))
  local job, kept = inputs[taken + 1], {{}}
  if shape ~= "" then kept = memory.unpack(shape, inputs, taken + 1, machines) end
  for i = 1, facts.reads_jobs and m or 0 do
    kept[i + 1] = kept[i + 1] or {}
    machines[i].jobs = kept[i + 1]
  end
  local chosen = assign(job, machines, index_of, kept[1], problem)
  return {chosen}, memory.pack(kept, index_of)
end

------------------------------------------------------------------------------------ A whole input

local wholes = {}

local function filled(value)
  local list = {}
  for i = 1, m do list[i] = value or i end
  return list
end

-- Equal loads are ordered as a Board orders them, since stored results name the machines.
function wholes.place(problem, jobs)
  local chosen, load, order, speeds = {}, filled(inputs[1] - inputs[1]), filled(), rawget(problem, "speeds")
  for j, job in ipairs(jobs) do
    local loads = {}
    if speeds then
      for next = 1, m do
        local at = next
        while at > 1 and load[next] < load[order[at - 1]] do order[at], at = order[at - 1], at - 1 end
        order[at] = next
      end
      problem.speeds = {}
      for i = 1, m do problem.speeds[i] = speeds[order[i]] end
    end
    for i = 1, m do loads[i] = load[order[i]] end
    renew()
    local slot = index_in(m, algorithm(loads, job, problem), "a machine")
    local machine = order[slot]
    chosen[j], load[machine] = machine, load[machine] + job
    while not speeds and slot < m and load[order[slot + 1]] < load[machine] do
      order[slot], order[slot + 1], slot = order[slot + 1], machine, slot + 1
    end
  end
  return chosen
end

function wholes.assign(problem, jobs)
  local chosen, load, state = {}, filled(inputs[1] - inputs[1]), {}
  local machines, index_of = new_machines(problem)
  for j, job in ipairs(jobs) do
    for i = 1, m do machines[i].load = load[i] end
    chosen[j] = assign(job, machines, index_of, state, problem)
    load[chosen[j]] = load[chosen[j]] + job
  end
  return chosen
end

-- Where each job stands now, if the script has only reordered its list.
local function places_in(list, jobs)
  local places_of, places = {}, {}
  for at = #list, 1, -1 do
    if not is_number(list[at]) then return end
    rawset(places_of, list[at], rawget(places_of, list[at]) or {})
    table.insert(rawget(places_of, list[at]), at)
  end
  for j, job in ipairs(jobs) do
    places[j] = table.remove(rawget(places_of, job) or {})
    if not places[j] then return end
  end
  return #list == #jobs and places
end

function wholes.solve(problem, jobs)
  local count, list = #jobs, move(jobs, 1, #jobs, 1, {})
  local answer, chosen, places = algorithm(list, problem), {}, nil
  for j = 1, count do
    if not rawequal(list[j], jobs[j]) then places = places_in(list, jobs) break end
  end
  if type(answer) ~= "table" then
    error("solve returned " .. describe(answer) .. ", but must return a list with a machine for each job")
  end
  for j = 1, count do
    chosen[j] = index_in(m, answer[places and places[j] or j], "a list with each job's machine, a machine")
  end
  if answer[count + 1] ~= nil then error("solve returned more machines than there are jobs") end
  return chosen
end

local MOST_CALLS_A_JOB = 10000

function wholes.dispatch(problem, sizes)
  local releases, unreleased, job_index = take(#sizes), {}, {}
  for j = #sizes, 1, -1 do -- the next to come is last
    local job, at = {index = j, size = sizes[j], release = releases[j]}, #unreleased + 1
    while at > 1 and unreleased[at - 1].release < job.release do at = at - 1 end
    table.insert(unreleased, at, job)
    rawset(job_index, job, j)
  end
  local machines, index_of = new_machines(problem)
  local chosen, starts, free_at, waiting, wakes, state = {}, {}, {}, {}, {}, {}
  local now, calls = unreleased[#unreleased].release, 0
  function problem.wake(...)
    local time = select(-1, nil, ...)
    if not is_number(time) then error("problem.wake needs a time") end
    wakes[#wakes + 1] = time
  end

  local function start_one()
    local any_idle = false
    for i = 1, m do
      machines[i].idle = not free_at[i]
      any_idle = any_idle or machines[i].idle
    end
    if not any_idle or #waiting == 0 then return false end
    calls = calls + 1
    if calls > MOST_CALLS_A_JOB * #sizes then error("dispatch goes on waiting for ever") end
    local jobs, list = move(waiting, 1, #waiting, 1, {}), move(machines, 1, m, 1, {})
    renew()
    local which, where = algorithm(now, jobs, list, state, problem)
    if which == nil then return false end
    local j = pick(jobs, waiting, job_index, which, "a waiting job")
    local i = pick(list, machines, index_of, where, "a machine")
    if chosen[j] then error("dispatch started a job twice") end
    if free_at[i] then error("dispatch started a job on machine " .. i .. ", which is not idle") end
    for at = #waiting, 1, -1 do
      if rawget(job_index, waiting[at]) == j then table.remove(waiting, at) end
    end
    local machine = machines[i]
    chosen[j], starts[j], free_at[i] = i, now, now + sizes[j] / machine.speed
    machine.free_at, machine.load = free_at[i], machine.load + sizes[j]
    give(machine, sizes[j])
    return true
  end

  local function next_event()
    local soonest, later = unreleased[1] and unreleased[#unreleased].release, {}
    for _, time in ipairs(wakes) do later[#later + 1] = now < time and time or nil end
    wakes = move(later, 1, #later, 1, {})
    for i = 1, m do later[#later + 1] = free_at[i] end
    for _, time in ipairs(later) do
      if not soonest or time < soonest then soonest = time end
    end
    return soonest or error("dispatch waits, but nothing more will happen; ask for a call with problem.wake(t)")
  end

  while true do
    while unreleased[1] and unreleased[#unreleased].release <= now do
      waiting[#waiting + 1] = table.remove(unreleased)
    end
    for i = 1, m do
      if free_at[i] and free_at[i] <= now then free_at[i] = nil end
    end
    while start_one() do end
    if #waiting + #unreleased == 0 then return chosen, starts end
    now = next_event()
    renew()
  end
end

local function call(numbers, shape, jobs, given_rolls, may_sample)
  inputs, rolls, rolled, samples = numbers, given_rolls, 0, may_sample
  library.forget_keys()
  local problem = new_problem()
  if jobs == 0 then return steps[name](problem, shape) end
  local chosen, starts = wholes[name](problem, take(jobs))
  return chosen, "", starts or {}
end

return call, defines, defaults
