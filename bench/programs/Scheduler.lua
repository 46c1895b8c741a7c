-- A cooperative scheduler moves messages through producers, routers, workers and a ledger.
local function class(parent)
  local methods = {}
  methods.__index = methods
  return setmetatable(methods, parent)
end

local Mailbox = class()

function Mailbox.new() return setmetatable({ first = false, last = false }, Mailbox) end
function Mailbox:is_empty() return not self.first end

function Mailbox:put(message)
  message.next = false
  if self.last then self.last.next = message else self.first = message end
  self.last = message
end

function Mailbox:take()
  local message = self.first
  self.first = message.next
  if not self.first then self.last = false end
  return message
end

local function new_task(kind, priority, fields)
  fields.priority, fields.mailbox, fields.state = priority, Mailbox.new(), "waiting"
  return setmetatable(fields, kind)
end

local Producer = class()

function Producer:step(kernel)
  for _ = 1, 3 do
    if self.remaining == 0 then break end
    self.value = (self.value * 75 + 74) % 65537
    kernel:send(self.target, { key = self.remaining, payload = self.value, next = false })
    self.remaining = self.remaining - 1
  end
  return self.remaining > 0 and "ready" or "finished"
end

local Consumer = class()

function Consumer:step(kernel)
  self:handle(kernel, self.mailbox:take())
  return self.mailbox:is_empty() and "waiting" or "ready"
end

local Router, Worker, Ledger = class(Consumer), class(Consumer), class(Consumer)

function Router:handle(kernel, message)
  kernel:send(self.targets[message.payload % #self.targets + 1], message)
end

function Worker:handle(kernel, message)
  message.payload = (message.payload * self.factor + message.key) % 10007
  kernel:send(self.target, message)
end

function Ledger:handle(_, message)
  self.total = (self.total * 31 + message.payload) % 1000003
end

local Kernel = class()

function Kernel.new()
  return setmetatable({ heads = { false, false, false, false }, tails = {}, switches = 0 }, Kernel)
end

function Kernel:wake(task)
  local priority = task.priority
  task.state, task.next_ready = "ready", false
  if self.heads[priority] then self.tails[priority].next_ready = task else self.heads[priority] = task end
  self.tails[priority] = task
end

function Kernel:send(task, message)
  task.mailbox:put(message)
  if task.state == "waiting" then self:wake(task) end
end

function Kernel:pick()
  local heads = self.heads
  for priority = 4, 1, -1 do
    local task = heads[priority]
    if task then
      heads[priority] = task.next_ready
      return task
    end
  end
end

function Kernel:run()
  local task = self:pick()
  while task do
    self.switches = self.switches + 1
    local state = task:step(self)
    if state == "ready" then self:wake(task) else task.state = state end
    task = self:pick()
  end
end

local scale = tonumber(arg[1]) or 1
local count = math.ceil(180000 * scale)
local ledger = new_task(Ledger, 4, { total = 0 })
local workers = {}
for i = 1, 5 do workers[i] = new_task(Worker, 3, { target = ledger, factor = i + 1 }) end
local router = new_task(Router, 2, { targets = workers })
local kernel = Kernel.new()
for seed = 1, 4 do
  kernel:wake(new_task(Producer, 1, { target = router, remaining = count, value = seed }))
end
kernel:run()
print("switches " .. kernel.switches)
print("total " .. ledger.total)
