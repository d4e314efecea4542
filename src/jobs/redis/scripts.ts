// Every change of the store is one Lua script, and so atomic. The keys, all under `krylovd:`:
//
//   format                       the version of this layout
//   blob:<id>                    hash: size, checksum, and the chunks 0, 1, ...
//   holders:<id>, held:<holder>  sets: who holds a blob, and the blobs of a holder
//   bytes                        the sizes of all blobs and records
//   usage                        hash: owner -> bytes; charges, a hash too, has what each holder adds to the two
//   matrices:<owner>             hash: id -> description; matrix-order:<owner> sorts them by creation
//   job:<id>                     hash: order, owner, state, runs, cancel, startedAt, ending, worker, followers,
//                                transient, labelled
//   events:<id>                  list: "<type> <data>", where an event's id is its place
//   jobs:<owner>, labelled:<owner>:<label>    sorted sets of ids, by number
//   key:<owner>:<idempotency key>, unfinished, unfinished:<owner>
//   aged:jobs, aged:transient, aged:matrices, aged:matrices:<owner>    sorted sets: "<owner> <id>" by last use
//   worker:<id>                  exists while the worker lives
//   sequence:<owner>:<affinity>  the worker that ran its last step
//
// The channel `krylovd:changes` carries the id of a job that changed, or "cancel <id>".

export const PREFIX = 'krylovd:';
export const FORMAT = 2;
export const CHANNEL = `${PREFIX}changes`;

/** What Redis takes, beyond the text, for the keys and index entries of a job or a matrix. Measured with Redis 7. */
const RECORD_BYTES = { job: 1400, matrix: 800 };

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

-- A large blob was written under a passing name that expires. A small one is among the script's arguments.
local function adopt(staged)
  for id, blob in pairs(staged) do
    local name = 'blob:' .. id
    if not exists(name) then call('INCRBY', 'bytes', blob.size) end
    if blob.name then
      call('RENAME', blob.name, key(name))
      call('PERSIST', name)
    else
      call('HSET', name, '0', ARGV[2 + blob.chunk], 'size', blob.size, 'checksum', blob.checksum)
    end
  end
end

local function allStaged(staged)
  for _, blob in pairs(staged) do if blob.name and not exists(blob.name) then return false end end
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

local function sizeOf(ids)
  local total = 0
  for _, id in ipairs(ids) do total = total + (call('HGET', 'blob:' .. id, 'size') or 0) end
  return total
end

-- Sets what a job or a matrix counts for. Its blobs are in 'bytes' already, and only once.
local function charge(name, owner, record, blobs)
  local oldRecord, oldBlobs = string.match(call('HGET', 'charges', name) or '0 0', '(%d+) (%d+)')
  call('INCRBY', 'bytes', string.format('%d', record - oldRecord))
  local change = string.format('%d', record + blobs - oldRecord - oldBlobs)
  if call('HINCRBY', 'usage', owner, change) <= 0 then call('HDEL', 'usage', owner) end
  if record == 0 then call('HDEL', 'charges', name) else call('HSET', 'charges', name, string.format('%d %d', record, blobs)) end
end

local function chargeJob(id, owner, holder)
  local record = ${RECORD_BYTES.job} + call('HSTRLEN', 'job:' .. id, 'order') + call('HSTRLEN', 'job:' .. id, 'ending')
  for _, event in ipairs(call('LRANGE', 'events:' .. id, 0, -1)) do record = record + #event end
  charge(id, owner, record, sizeOf(call('SMEMBERS', 'held:' .. holder .. ' ' .. id)))
end

local function noteMatrix(owner, id, usedAt)
  call('ZADD', 'aged:matrices', usedAt, owner .. ' ' .. id)
  call('ZADD', 'aged:matrices:' .. owner, usedAt, owner .. ' ' .. id)
  charge(owner .. ' ' .. id, owner, ${RECORD_BYTES.matrix}, sizeOf({ id }))
end

local function ownerOf(id)
  return call('HGET', 'job:' .. id, 'owner') or string.match(call('HGET', 'job:' .. id, 'order') or '', '"owner":"(.-)"') or ''
end

-- A full Redis lets a script go on once it has written, and it allows any deletion.
local function evenIfFull() call('DEL', 'nothing') end

local a = cjson.decode(ARGV[1])
if a.staged and not allStaged(a.staged) then return redis.error_reply('TRYAGAIN an upload was lost') end
`;

const bodies = {
  probe: `call('SET', 'ping', 1, 'PX', 1000)`,

  addMatrix: `
    adopt(a.staged)
    hold('matrix ' .. a.owner .. ' ' .. a.id, a.id)
    if not pcall(cjson.decode, call('HGET', 'matrices:' .. a.owner, a.id)) then
      call('HSET', 'matrices:' .. a.owner, a.id, a.info)
    end
    call('ZADD', 'matrix-order:' .. a.owner, 'NX', a.now, a.id)
    noteMatrix(a.owner, a.id, a.now)
    return call('HGET', 'matrices:' .. a.owner, a.id)`,

  useMatrix: `
    evenIfFull()
    local info = call('HGET', 'matrices:' .. a.owner, a.id)
    if info then noteMatrix(a.owner, a.id, a.now) end
    return info`,

  deleteMatrix: `
    evenIfFull()
    release('matrix ' .. a.owner .. ' ' .. a.id)
    charge(a.owner .. ' ' .. a.id, a.owner, 0, 0)
    call('ZREM', 'matrix-order:' .. a.owner, a.id)
    for _, name in ipairs({ 'aged:matrices', 'aged:matrices:' .. a.owner }) do call('ZREM', name, a.owner .. ' ' .. a.id) end
    return call('HDEL', 'matrices:' .. a.owner, a.id)`,

  createJob: `
    local earlier = a.key and call('GET', a.key)
    if earlier and exists('job:' .. earlier) then return { 'job', earlier } end
    for _, id in ipairs(a.blobs) do
      if not a.staged[id] and not exists('blob:' .. id) then return { 'missing', id } end
    end
    local number = call('INCR', 'job-count')
    adopt(a.staged)
    for _, id in ipairs(a.blobs) do hold('inputs ' .. a.id, id) end
    call('HSET', 'job:' .. a.id, 'order', a.order, 'owner', a.owner, 'runs', 0)
    if a.key then call('SET', a.key, a.id) end
    if a.labelled then
      call('HSET', 'job:' .. a.id, 'labelled', a.labelled)
      call('ZADD', a.labelled, number, a.id)
    end
    if a.transient then call('HSET', 'job:' .. a.id, 'transient', 1) end
    call('ZADD', 'jobs:' .. a.owner, number, a.id)
    call('SADD', 'unfinished', a.id)
    call('SADD', 'unfinished:' .. a.owner, a.id)
    addState(a.id, 'queued')
    local new = {}
    for id in pairs(a.staged) do new[#new + 1] = id end
    charge(a.id, a.owner, ${RECORD_BYTES.job} + #a.order, sizeOf(new))
    return { 'job', a.id }`,

  heartbeat: `
    evenIfFull()
    call('SET', 'worker:' .. a.worker, 1, 'PX', a.milliseconds)`,

  // Gives the job to a worker, unless another has it. Returns that other worker, and whether it lives.
  claimJob: `
    if not isUnfinished(a.id) then return end
    local holder = call('HGET', 'job:' .. a.id, 'worker')
    if holder and holder ~= a.worker then
      local lives = exists('worker:' .. holder)
      if lives or holder ~= a.from then return { holder, lives and 1 or 0 } end
    end
    evenIfFull()
    call('HSET', 'job:' .. a.id, 'worker', a.worker)
    if a.sequence then call('SET', a.sequence, a.worker, 'PX', a.milliseconds) end`,

  startJob: `
    if not isUnfinished(a.id) then return {} end
    evenIfFull()
    call('HINCRBY', 'job:' .. a.id, 'runs', 1)
    call('HSET', 'job:' .. a.id, 'startedAt', a.now)
    addState(a.id, 'running')
    return call('HGETALL', 'job:' .. a.id)`,

  requeueJob: `
    if not isUnfinished(a.id) then return end
    evenIfFull()
    if a.forgive then call('HINCRBY', 'job:' .. a.id, 'runs', -1) end
    call('HDEL', 'job:' .. a.id, 'startedAt')
    addState(a.id, 'queued')`,

  appendProgress: `
    if not isUnfinished(a.id) then return end
    addProgress(a.id, a.events)
    announce(a.id)`,

  endJob: `
    if call('SREM', 'unfinished', a.id) == 0 then return 0 end
    local owner = ownerOf(a.id)
    call('SREM', 'unfinished:' .. owner, a.id)
    adopt(a.staged)
    for id in pairs(a.staged) do hold('result ' .. a.id, id) end
    release('inputs ' .. a.id)
    call('HSET', 'job:' .. a.id, 'ending', a.ending)
    call('ZADD', call('HGET', 'job:' .. a.id, 'transient') and 'aged:transient' or 'aged:jobs', a.now, owner .. ' ' .. a.id)
    addProgress(a.id, a.events)
    addState(a.id, a.state)
    call('RPUSH', 'events:' .. a.id, 'done ')
    chargeJob(a.id, owner, 'result')
    return 1`,

  requestCancel: `
    if not isUnfinished(a.id) then return end
    evenIfFull()
    call('HSET', 'job:' .. a.id, 'cancel', 1)
    announce('cancel ' .. a.id)`,

  countFollowers: `
    if not isUnfinished(a.id) then return 0 end
    evenIfFull()
    return call('HINCRBY', 'job:' .. a.id, 'followers', a.change)`,

  deleteJob: `
    if not exists('job:' .. a.id) then return end
    evenIfFull()
    local owner = ownerOf(a.id)
    local labelled = call('HGET', 'job:' .. a.id, 'labelled')
    release('result ' .. a.id)
    charge(a.id, owner, 0, 0)
    if a.key then call('DEL', a.key) end
    if labelled then call('ZREM', labelled, a.id) end
    call('ZREM', 'jobs:' .. owner, a.id)
    for _, name in ipairs({ 'aged:jobs', 'aged:transient' }) do call('ZREM', name, owner .. ' ' .. a.id) end
    call('UNLINK', 'job:' .. a.id, key('events:' .. a.id))
    announce(a.id)`,

  // One batch of the step from format 1, which counted blobs alone and had no index by owner. It may be repeated.
  upgrade: `
    evenIfFull()
    local cursor, found = unpack(call(a.index == 'unfinished' and 'SSCAN' or 'ZSCAN', a.index, a.cursor, 'COUNT', 100))
    for k = 1, #found, a.index == 'unfinished' and 1 or 2 do
      local owner, id = string.match(found[k], '(%S+) (.+)')
      if a.index == 'aged:matrices' then noteMatrix(owner, id, found[k + 1])
      else
        id = id or found[k]
        owner = owner or ownerOf(id)
        call('HSET', 'job:' .. id, 'owner', owner)
        if isUnfinished(id) then call('SADD', 'unfinished:' .. owner, id) end
        chargeJob(id, owner, isUnfinished(id) and 'inputs' or 'result')
      end
    end
    if a.isLast and cursor == '0' then call('SET', 'format', ${FORMAT}) end
    return cursor`,
};

export type ScriptName = keyof typeof bodies;

/** Each takes the table `a`, as JSON, and then the bytes of any small blobs. */
export const scripts = Object.entries(bodies).map(([name, body]) => ({ name, lua: PRELUDE + body }));
