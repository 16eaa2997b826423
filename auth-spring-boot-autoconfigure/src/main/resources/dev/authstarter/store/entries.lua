-- The operations of the Redis store. ARGV holds the operation's name, the caller's time, whether Redis answers
-- INFO, and the operation's arguments. KEYS holds pairs: an entry, which is a string "<expiry>:<value>", and its
-- owner's index, which is a sorted set of names by expiry. An entry with no name is paired with itself.
-- An empty reply means that there is no entry. Times are epoch milliseconds.
local now = tonumber(ARGV[2])
local entry, index = KEYS[1], KEYS[2]

-- The caller's clock decides when an entry expires. It is removed a little later, to allow for clock skew.
local SLACK = 10000

local function digits(number)
  return string.format('%.0f', number)
end

local function name(key)
  return string.sub(key, string.find(key, '}:', 1, true) + 2)
end

local function expiry_of(stored)
  return tonumber(string.sub(stored, 1, string.find(stored, ':', 1, true) - 1))
end

-- Under a policy that may evict any key, a missing entry does not prove that there was none. Start-up refuses such
-- a policy, but it can be set afterwards.
-- A missing session fails closed, and sessions must stay listable so that they can be revoked.
local policy_unknown = ARGV[3] == 'true' and not string.find(entry, ':{session:', 1, true)
local function require_no_eviction()
  if policy_unknown then
    policy_unknown = false
    local info = redis.pcall('INFO', 'memory')
    if type(info) == 'string' and string.find(info, 'maxmemory_policy:allkeys', 1, true) then
      error({ err = 'ERR maxmemory-policy is allkeys-*, so entries may be lost. Set it to noeviction or volatile-*' })
    end
  end
end

-- An entry that is missing from its index counts as absent, or it would survive a revocation of everything listed.
local function is_listed(key, its_index)
  return key == its_index or redis.call('ZSCORE', its_index, name(key))
end

local function find(key, its_index)
  local stored = redis.call('GET', key)
  return stored and expiry_of(stored) > now and is_listed(key, its_index) and stored
end

local function read()
  local stored = find(entry, index)
  if not stored then
    require_no_eviction()
    return nil
  end
  return string.sub(stored, string.find(stored, ':', 1, true) + 1), expiry_of(stored)
end

local function write(value, expiry)
  local stored = digits(expiry) .. ':' .. value
  redis.call('SET', entry, stored)
  if index ~= entry then
    redis.call('ZADD', index, digits(expiry), name(entry))
    redis.call('PERSIST', index)
  end
  return { stored }
end

local function remove(key, its_index)
  redis.call('DEL', key)
  if key ~= its_index then
    redis.call('ZREM', its_index, name(key))
  end
end

local operations = {}

function operations.read()
  local found = {}
  for position = 1, #KEYS, 2 do
    local stored = find(KEYS[position], KEYS[position + 1])
    if not stored then
      require_no_eviction()
    end
    found[#found + 1] = stored or ''
  end
  return found
end

-- As read, but the caller checks the expiry, to keep the work on the single Redis thread short.
function operations.fetch()
  local keys = {}
  for position = 1, #KEYS, 2 do
    keys[#keys + 1] = KEYS[position]
  end
  local found = redis.call('MGET', unpack(keys))
  for position = 1, #keys do
    found[position] = found[position] and is_listed(keys[position], KEYS[2 * position]) and found[position] or ''
  end
  return found
end

-- KEYS is a single index.
function operations.names()
  require_no_eviction()
  return redis.call('ZRANGEBYSCORE', KEYS[1], '(' .. digits(now), '+inf')
end

function operations.add(value, expiry)
  return read() and { '' } or write(value, tonumber(expiry))
end

function operations.replace(expected, value, expiry)
  if read() ~= expected then
    return { '' }
  end
  -- A full Redis lets a script write once it has deleted. Revoking and removing a factor must work then too.
  redis.call('DEL', entry)
  return write(value, tonumber(expiry))
end

function operations.take()
  local stored = find(entry, index)
  remove(entry, index)
  return { stored or '' }
end

function operations.increment(delta, first_expiry)
  local count, expiry = read()
  return write(digits(math.max(tonumber(count or 0) + tonumber(delta), 0)), expiry or tonumber(first_expiry))
end

-- Also removes the time to live from keys that an earlier release wrote.
function operations.sweep()
  for position = 1, #KEYS, 2 do
    local key, its_index = KEYS[position], KEYS[position + 1]
    local start = redis.call('GETRANGE', key, 0, 20)
    if start ~= '' and expiry_of(start) <= now - SLACK then
      remove(key, its_index)
    elseif redis.call('PERSIST', key) == 1 and key ~= its_index then
      redis.call('PERSIST', its_index)
    end
    if key ~= its_index then
      redis.call('ZREMRANGEBYSCORE', its_index, '-inf', digits(now - SLACK))
    end
  end
  return { '' }
end

return operations[ARGV[1]](unpack(ARGV, 4))
