-- A script's state between two steps: its numbers, and a string for all the rest, its shape.
local host, library = ...
local is_size = host.is_size or function() return false end
local memory = {}

-- A float counts as a size, since on plain floats the two cannot be told apart.
function memory.is_number(value)
  return is_size(value) or math.type(value) == "float" and value - value == 0
end

-- `index_of` knows the machines, to which a state may refer.
function memory.pack(root, index_of)
  local parts, numbers, seen, tables = {}, {}, {}, 0
  local function put(format, ...) parts[#parts + 1] = string.pack(format, ...) end
  local function pack(value, is_key)
    local kind = math.type(value) or type(value)
    if not is_key and memory.is_number(value) then
      numbers[#numbers + 1] = value
      put("c1", "#")
    elseif kind == "integer" then put("c1j", "i", value)
    elseif kind == "float" then put("c1n", "f", value)
    elseif kind == "string" then put("c1s4", "s", value)
    elseif kind == "boolean" then put("c1", value and "T" or "F")
    elseif kind ~= "table" then error("a function in `state` cannot be copied")
    elseif rawget(index_of, value) then put("c1i4", "m", rawget(index_of, value))
    elseif rawget(seen, value) then put("c1i4", "r", rawget(seen, value))
    else
      tables = tables + 1
      rawset(seen, value, tables)
      local keys = library.keys(value)
      put("c1i4", "t", #keys)
      for _, key in ipairs(keys) do
        pack(key, true)
        pack(rawget(value, key))
      end
    end
  end
  pack(root)
  return table.concat(parts), numbers
end

-- The numbers follow inputs[taken].
function memory.unpack(shape, inputs, taken, machines)
  local at, tables = 1, {}
  local function get(format)
    local value
    value, at = string.unpack(format, shape, at)
    return value
  end
  local function unpack()
    local tag = get("c1")
    if tag == "#" then
      taken = taken + 1
      return inputs[taken]
    elseif tag == "i" then return get("j")
    elseif tag == "f" then return get("n")
    elseif tag == "s" then return get("s4")
    elseif tag == "m" then return machines[get("i4")]
    elseif tag == "r" then return tables[get("i4")]
    elseif tag ~= "t" then return tag == "T"
    end
    local items = {}
    tables[#tables + 1] = items
    for _ = 1, get("i4") do
      local key = unpack()
      items[key] = unpack()
    end
    return items
  end
  return unpack()
end

return memory
