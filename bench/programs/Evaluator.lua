-- A tree-walking evaluator runs a recursive function and a Collatz search.
local floor = math.floor

local function class(parent)
  local methods = {}
  methods.__index = methods
  return setmetatable(methods, parent)
end

local Constant, Load, Store, Binary = class(), class(), class(), class()
local If, While, Block, Call, Function = class(), class(), class(), class(), class()

function Constant:evaluate() return self.value end
function Load:evaluate(frame) return frame[self.slot] end

function Store:evaluate(frame)
  local value = self.value:evaluate(frame)
  frame[self.slot] = value
  return value
end

function Binary:evaluate(frame) return self.apply(self.left:evaluate(frame), self.right:evaluate(frame)) end

local function operator(apply)
  local kind = class(Binary)
  kind.apply = apply
  return function(left, right) return setmetatable({ left = left, right = right }, kind) end
end

local add = operator(function(a, b) return a + b end)
local multiply = operator(function(a, b) return a * b end)
local divide = operator(function(a, b) return floor(a / b) end)
local remainder = operator(function(a, b) return a % b end)
local less = operator(function(a, b) return a < b and 1 or 0 end)

function If:evaluate(frame)
  return (self.condition:evaluate(frame) ~= 0 and self.yes or self.no):evaluate(frame)
end

function While:evaluate(frame)
  while self.condition:evaluate(frame) ~= 0 do self.body:evaluate(frame) end
  return 0
end

function Block:evaluate(frame)
  local last = 0
  for i = 1, #self do last = self[i]:evaluate(frame) end
  return last
end

function Function:call(argument) return self.body:evaluate({ argument, 0 }) end
function Call:evaluate(frame) return self.callee:call(self.argument:evaluate(frame)) end

local function constant(value) return setmetatable({ value = value }, Constant) end
local function load(slot) return setmetatable({ slot = slot }, Load) end
local function store(slot, value) return setmetatable({ slot = slot, value = value }, Store) end
local function choose(condition, yes, no) return setmetatable({ condition = condition, yes = yes, no = no }, If) end
local function loop(condition, body) return setmetatable({ condition = condition, body = body }, While) end
local function block(...) return setmetatable({ ... }, Block) end
local function call(callee, argument) return setmetatable({ callee = callee, argument = argument }, Call) end
local function plus(node, amount) return add(node, constant(amount)) end

local n, two = load(1), constant(2)
local fibonacci, collatz = setmetatable({}, Function), setmetatable({}, Function)
fibonacci.body = choose(less(n, two), n, add(call(fibonacci, plus(n, -1)), call(fibonacci, plus(n, -2))))
local following = choose(remainder(n, two), plus(multiply(n, constant(3)), 1), divide(n, two))
local step = block(store(1, following), store(2, plus(load(2), 1)))
collatz.body = block(store(2, constant(0)), loop(less(constant(1), n), step), load(2))

local scale = tonumber(arg[1]) or 1
local rabbits, steps = 0, 0
for round = 0, math.ceil(60 * scale) - 1 do
  rabbits = rabbits + fibonacci:call(18 + round % 3)
  for i = 1, 150 do steps = steps + collatz:call(round * 150 + i) end
end
print("fibonacci " .. rabbits)
print("collatz " .. steps)
