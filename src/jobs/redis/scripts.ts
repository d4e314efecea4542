// Every change of the store is one Lua script, and so atomic. The keys, all under `krylovd:`:
//
//   format                       the version of this layout
//   blob:<id>                    hash: size, checksum, and the chunks 0, 1, ...
//   holders:<id>, held:<holder>  sets: who holds a blob, and the blobs of a holder
//   bytes                        the sizes of all blobs
//   matrices:<owner>             hash: id -> description; matrix-order:<owner> sorts them by creation
//   job:<id>                     hash: order, state, runs, cancel, startedAt, ending
//   events:<id>                  list: "<type> <data>", where an event's id is its place
//   jobs:<owner>, key:<owner>:<idempotency key>, unfinished
//   aged:jobs, aged:matrices     sorted sets: "<owner> <id>" by last use
//
// The channel `krylovd:changes` carries the id of a job that changed, or "cancel <id>".

export const PREFIX = 'krylovd:';
export const FORMAT = 1;
export const CHANNEL = `${PREFIX}changes`;

const PRELUDE = `
local function key(name) return '${PREFIX}' .. name end
local function call(command, name, ...) return redis.call(command, key(name), ...) end
local function exists(name) return call('EXISTS', name) == 1 end
local function isUnfinished(id) return call('SISMEMBER', 'unfinished', id) == 1 end
local function announce(message) redis.call('PUBLISH', '${CHANNEL}', message) end

local function addState(id, state)
  call('HSET', 'job:' .. id, 'state', state)
  call('RPUSH', 'events:' .. id, 'state {"id":"' .. id .. '","state":"' .. state .. '"}')
  announce(id)
end

local function addProgress(id, events)
  for _, data in ipairs(events) do call('RPUSH', 'events:' .. id, 'progress ' .. data) end
end

-- Blobs are written under a passing name that expires, and take their own here.
local function adopt(staged)
  for id, name in pairs(staged) do
    if not exists('blob:' .. id) then call('INCRBY', 'bytes', call('HGET', name, 'size')) end
    call('RENAME', name, key('blob:' .. id))
    call('PERSIST', 'blob:' .. id)
  end
end

local function allStaged(staged)
  for _, name in pairs(staged) do if not exists(name) then return false end end
  return true
end

local function hold(holder, id)
  call('SADD', 'holders:' .. id, holder)
  call('SADD', 'held:' .. holder, id)
end

local function release(holder)
  for _, id in ipairs(call('SMEMBERS', 'held:' .. holder)) do
    call('SREM', 'holders:' .. id, holder)
    if not exists('holders:' .. id) then
      call('DECRBY', 'bytes', call('HGET', 'blob:' .. id, 'size') or 0)
      call('UNLINK', 'blob:' .. id)
    end
  end
  call('DEL', 'held:' .. holder)
end

local a = cjson.decode(ARGV[1])
if a.staged and not allStaged(a.staged) then return redis.error_reply('TRYAGAIN an upload was lost') end
`;

const bodies = {
  addMatrix: `
    adopt(a.staged)
    hold('matrix ' .. a.owner .. ' ' .. a.id, a.id)
    call('HSETNX', 'matrices:' .. a.owner, a.id, a.info)
    call('ZADD', 'matrix-order:' .. a.owner, 'NX', a.now, a.id)
    call('ZADD', 'aged:matrices', a.now, a.owner .. ' ' .. a.id)
    return call('HGET', 'matrices:' .. a.owner, a.id)`,

  deleteMatrix: `
    release('matrix ' .. a.owner .. ' ' .. a.id)
    call('ZREM', 'matrix-order:' .. a.owner, a.id)
    call('ZREM', 'aged:matrices', a.owner .. ' ' .. a.id)
    return call('HDEL', 'matrices:' .. a.owner, a.id)`,

  createJob: `
    local earlier = a.key and call('GET', a.key)
    if earlier then
      for _, name in pairs(a.staged) do call('UNLINK', name) end
      return { 'job', earlier }
    end
    for _, id in ipairs(a.blobs) do
      if not a.staged[id] and not exists('blob:' .. id) then return { 'missing', id } end
    end
    adopt(a.staged)
    for _, id in ipairs(a.blobs) do hold('inputs ' .. a.id, id) end
    call('HSET', 'job:' .. a.id, 'order', a.order, 'runs', 0)
    if a.key then call('SET', a.key, a.id) end
    call('ZADD', 'jobs:' .. a.owner, call('INCR', 'job-count'), a.id)
    call('SADD', 'unfinished', a.id)
    addState(a.id, 'queued')
    return { 'job', a.id }`,

  startJob: `
    if not isUnfinished(a.id) then return 0 end
    call('HINCRBY', 'job:' .. a.id, 'runs', 1)
    call('HSET', 'job:' .. a.id, 'startedAt', a.now)
    addState(a.id, 'running')
    return 1`,

  requeueJob: `
    if not isUnfinished(a.id) then return end
    if a.forgive then call('HINCRBY', 'job:' .. a.id, 'runs', -1) end
    call('HDEL', 'job:' .. a.id, 'startedAt')
    addState(a.id, 'queued')`,

  appendProgress: `
    if not isUnfinished(a.id) then return end
    addProgress(a.id, a.events)
    announce(a.id)`,

  endJob: `
    if call('SREM', 'unfinished', a.id) == 0 then
      for _, name in pairs(a.staged) do call('UNLINK', name) end
      return 0
    end
    adopt(a.staged)
    for id in pairs(a.staged) do hold('result ' .. a.id, id) end
    release('inputs ' .. a.id)
    call('HSET', 'job:' .. a.id, 'ending', a.ending)
    call('ZADD', 'aged:jobs', a.now, cjson.decode(call('HGET', 'job:' .. a.id, 'order')).owner .. ' ' .. a.id)
    addProgress(a.id, a.events)
    addState(a.id, a.state)
    call('RPUSH', 'events:' .. a.id, 'done ')
    return 1`,

  requestCancel: `
    if not isUnfinished(a.id) then return end
    call('HSET', 'job:' .. a.id, 'cancel', 1)
    announce('cancel ' .. a.id)`,

  deleteJob: `
    local stored = call('HGET', 'job:' .. a.id, 'order')
    if not stored then return end
    local order = cjson.decode(stored)
    release('result ' .. a.id)
    if order.idempotencyKey then call('DEL', 'key:' .. order.owner .. ':' .. order.idempotencyKey) end
    call('ZREM', 'jobs:' .. order.owner, a.id)
    call('ZREM', 'aged:jobs', order.owner .. ' ' .. a.id)
    call('UNLINK', 'job:' .. a.id, key('events:' .. a.id))
    announce(a.id)`,
};

export type ScriptName = keyof typeof bodies;

/** Each takes one argument: the table `a`, as JSON. */
export const scripts = Object.entries(bodies).map(([name, body]) => ({ name, lua: PRELUDE + body }));
