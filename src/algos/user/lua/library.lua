-- What a script may call. It knows sizes, and nothing in it depends on the run.
--
-- Each thing is left out for a reason beyond input and output: pcall would swallow the step limit,
-- a finaliser runs where the limit does not, and patterns and table.move can loop for ever in C.
local host = ...
local is_size = host.is_size or function() return false end
local plain = host.plain or function(value) return value end

local library = {math = {}, string = {}, table = {}}
local globals = {assert = assert, error = error, ipairs = ipairs}

---------------------------------------------------------------------------------------- Key order
-- Lua's own order depends on addresses and on a seed drawn at start-up.

local enrolled, lasting, count = {}, {}, 0

-- Raw access, since indexing by an object would enrol it.
function host.enrol(object)
  if not rawget(enrolled, object) and not rawget(lasting, object) then
    count = count + 1
    rawset(enrolled, object, count)
  end
end

-- Those enrolled while the script was loaded come first, and the rest last for one call.
function library.forget_keys()
  if next(enrolled) then enrolled = {} end
end

function library.keep_keys() lasting = enrolled end

local KINDS = {number = 1, string = 2, boolean = 3, table = 4, ["function"] = 4}

local function place_of(key)
  if type(key) == "boolean" then return key and 1 or 0 end
  if KINDS[type(key)] < 4 then return key end
  return rawget(lasting, key) or rawget(enrolled, key) or error("these keys have no order")
end

local function precedes(a, b)
  local first, second = KINDS[type(a)], KINDS[type(b)]
  if first ~= second then return first < second end
  return place_of(a) < place_of(b)
end

-- Numbers ascend, then strings, false, true, and tables as they were first used.
function library.keys(items)
  local keys, is_list = {}, true
  for key in next, items do
    keys[#keys + 1] = key
    is_list = is_list and key == #keys
  end
  if not is_list then table.sort(keys, precedes) end
  return keys
end

-- Lua's own order is fixed if every key is a number, and stored results of `place` rest on it.
local function has_own_order(items)
  if not library.keeps_order_of_numbers then return false end
  for key in next, items do
    if type(key) ~= "number" then return false end
  end
  return true
end

function globals.pairs(items)
  if type(items) ~= "table" or has_own_order(items) then return pairs(items) end
  local keys, at = library.keys(items), 0
  return function()
    repeat at = at + 1 until keys[at] == nil or rawget(items, keys[at]) ~= nil
    if keys[at] ~= nil then return keys[at], rawget(items, keys[at]) end
  end, items, nil
end

function globals.next(items, after)
  after = plain(after)
  if has_own_order(items) then return next(items, after) end
  local least
  for key in next, items do
    if (after == nil or precedes(after, key)) and (least == nil or precedes(key, least)) then
      least = key
    end
  end
  if least == nil then return nil end
  return least, rawget(items, least)
end

------------------------------------------------------------------------------------------- Tables

-- A sparse table can claim a length of 2^62, and these would walk all of it.
local function charge_length(items)
  if type(items) == "table" and #items > 64 then host.charge(#items // 16) end
end

function library.table.insert(items, ...)
  if select("#", ...) ~= 2 then return table.insert(items, ...) end
  charge_length(items)
  table.insert(items, plain((...)), (select(2, ...)))
end

function library.table.remove(items, at)
  if at ~= nil then charge_length(items) end
  return table.remove(items, plain(at))
end

function library.table.unpack(items, first, last)
  return table.unpack(items, plain(first), plain(last))
end

library.table.pack = table.pack

local function merge_sort(items, first, last, less)
  if first >= last then return end
  local middle = (first + last) // 2
  merge_sort(items, first, middle, less)
  merge_sort(items, middle + 1, last, less)
  local lower, left, right = table.move(items, first, middle, 1, {}), 1, middle + 1
  for at = first, last do
    if at == right then return end
    if right <= last and less(items[right], lower[left]) then
      items[at], right = items[right], right + 1
    else
      items[at], left = lower[left], left + 1
    end
  end
end

-- On longer lists Lua's own sort may draw its pivots from the clock.
function library.table.sort(items, less)
  if type(items) ~= "table" or #items <= 128 then return table.sort(items, less) end
  charge_length(items)
  merge_sort(items, 1, #items, less or function(a, b) return a < b end)
end

--------------------------------------------------------------------------------------------- Text

function globals.tostring(value)
  if KINDS[type(value)] == 4 then return type(value) end -- without its address
  return tostring(value)
end

function globals.type(value) return is_size(value) and "number" or type(value) end

function globals.tonumber(value, ...)
  if is_size(value) then return value end
  return tonumber(value, ...)
end

function globals.select(which, ...) return select(plain(which), ...) end

function globals.print(...)
  local words = table.pack(...)
  for i = 1, words.n do words[i] = globals.tostring(words[i]) end
  host.print(table.concat(words, " "))
end

function library.table.concat(items, between, first, last)
  if type(items) ~= "table" then return table.concat(items) end
  local texts = {}
  first, last = plain(first) or 1, plain(last) or #items
  for i = first, last do texts[i] = is_size(items[i]) and tostring(items[i]) or items[i] end
  return table.concat(texts, between, first, last)
end

local function on_plain(action)
  return function(...)
    local arguments = table.pack(...)
    for i = 1, arguments.n do arguments[i] = plain(arguments[i]) end
    return action(table.unpack(arguments, 1, arguments.n))
  end
end
if not host.plain then on_plain = function(action) return action end end

for _, name in ipairs{"byte", "char", "len", "sub"} do
  library.string[name] = on_plain(string[name])
end

function library.string.format(format, ...)
  local arguments, at = table.pack(...), 0
  for letter in string.gmatch(format, "%%[^%a%%]*([%a%%])") do
    if letter == "p" then error("an address differs from run to run") end
    if letter ~= "%" then
      at = at + 1
      if at > arguments.n then break end
      arguments[at] = letter == "s" and globals.tostring(arguments[at]) or plain(arguments[at])
    end
  end
  return string.format(format, table.unpack(arguments, 1, arguments.n))
end

getmetatable("").__index = library.string

------------------------------------------------------------------------------------------ Numbers

for name, value in pairs(math) do
  library.math[name] = type(value) == "function" and on_plain(value) or value
end

function library.math.random()
  error("there are no random numbers; draw with problem.choose(weights)")
end
library.math.randomseed = library.math.random

local function teach(name, on_sizes)
  library.math[name] = function(x, y, ...)
    if is_size(x) or is_size(y) then return on_sizes(x, y) end
    return math[name](x, y, ...)
  end
end

local function extreme(name)
  return function(best, ...)
    local rest = table.pack(...)
    for i = 1, rest.n do
      local other = rest[i]
      best = (is_size(best) or is_size(other)) and host[name](best, other) or math[name](best, other)
    end
    return best or math[name]()
  end
end

local function toward_zero(x) return x < 0 and -host.floor(-x) or host.floor(x) end

if host.floor then
  library.math.min, library.math.max = extreme("min"), extreme("max")
  teach("floor", function(x) return host.floor(x) end)
  teach("ceil", function(x) return -host.floor(-x) end)
  teach("abs", function(x) return host.max(x, -x) end)
  teach("fmod", function(x, y) return x - y * toward_zero(x / y) end)
  teach("modf", function(x) return toward_zero(x), x - toward_zero(x) end)
  teach("tointeger", function(x) return host.floor(x) == x and host.floor(x) or nil end)
  teach("type", function() return "float" end)
end

------------------------------------------------------------------------------------------ Globals

library.withheld = {}
for name in string.gmatch([[collectgarbage coroutine debug dofile getmetatable io load loadfile os
    package pcall rawequal rawget rawlen rawset require setmetatable utf8 xpcall]], "%a+") do
  library.withheld[name] = true
end

local function copy(items)
  local fresh = {}
  for key, value in pairs(items) do fresh[key] = value end
  return fresh
end

function library.new_globals()
  local fresh = copy(globals)
  fresh.math, fresh.string, fresh.table = copy(library.math), copy(library.string), copy(library.table)
  return fresh
end

return library
