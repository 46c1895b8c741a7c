-- A finite-domain solver (bounds propagation, a trail, depth-first search) counts magic squares.
local max, min = math.max, math.min

local function class()
  local methods = {}
  methods.__index = methods
  return methods
end

local Variable, Different, Less, Sum, Solver = class(), class(), class(), class(), class()

function Variable:is_fixed() return self.low == self.high end

local function exclude(solver, from, value)
  if from.low == value then return solver:narrow(from, value + 1, from.high) end
  if from.high == value then return solver:narrow(from, from.low, value - 1) end
  return true
end

function Different:propagate(solver)
  local left, right = self.left, self.right
  if left:is_fixed() then return exclude(solver, right, left.low) end
  if right:is_fixed() then return exclude(solver, left, right.low) end
  return true
end

function Less:propagate(solver)
  local left, right = self.left, self.right
  return solver:narrow(left, left.low, right.high - 1) and solver:narrow(right, left.low + 1, right.high)
end

function Sum:propagate(solver)
  local terms, total, least, most = self.terms, self.total, 0, 0
  for i = 1, #terms do
    local term = terms[i]
    least, most = least + term.low, most + term.high
  end
  for i = 1, #terms do
    local term = terms[i]
    if not solver:narrow(term, total - most + term.high, total - least + term.low) then return false end
  end
  return true
end

function Solver.new()
  local fields = { variables = {}, trail = {}, pending = {}, queued = 0, solutions = 0, propagations = 0 }
  return setmetatable(fields, Solver)
end

function Solver:new_variable(low, high)
  local variable = setmetatable({ low = low, high = high, watchers = {} }, Variable)
  table.insert(self.variables, variable)
  return variable
end

local function post(kind, constraint, watched)
  constraint.queued = false
  setmetatable(constraint, kind)
  for _, variable in ipairs(watched) do table.insert(variable.watchers, constraint) end
end

function Solver:narrow(variable, low, high)
  low, high = max(low, variable.low), min(high, variable.high)
  if low > high then return false end
  if low == variable.low and high == variable.high then return true end
  self.trail[#self.trail + 1] = { variable = variable, low = variable.low, high = variable.high }
  variable.low, variable.high = low, high
  local watchers = variable.watchers
  for i = 1, #watchers do
    local watcher = watchers[i]
    if not watcher.queued then
      watcher.queued = true
      self.queued = self.queued + 1
      self.pending[self.queued] = watcher
    end
  end
  return true
end

function Solver:settle()
  local consistent, head = true, 1
  while head <= self.queued do
    local constraint = self.pending[head]
    head = head + 1
    constraint.queued = false
    if consistent then
      self.propagations = self.propagations + 1
      consistent = constraint:propagate(self)
    end
  end
  self.queued = 0
  return consistent
end

function Solver:undo(mark)
  local trail = self.trail
  for i = #trail, mark + 1, -1 do
    local change = trail[i]
    trail[i] = nil
    change.variable.low, change.variable.high = change.low, change.high
  end
end

function Solver:tightest()
  local best
  for _, variable in ipairs(self.variables) do
    if not variable:is_fixed() and (not best or variable.high - variable.low < best.high - best.low) then
      best = variable
    end
  end
  return best
end

function Solver:search()
  local variable = self:tightest()
  if not variable then
    self.solutions = self.solutions + 1
    return
  end
  for value = variable.low, variable.high do
    if self.budget == 0 then break end
    self.budget = self.budget - 1
    local mark = #self.trail
    self:narrow(variable, value, value)
    if self:settle() then self:search() end
    self:undo(mark)
  end
end

local function line(cells, side, start, stride)
  local terms = {}
  for i = 0, side - 1 do terms[i + 1] = cells[start + i * stride + 1] end
  post(Sum, { terms = terms, total = math.floor(side * (side * side + 1) / 2) }, terms)
end

local function magic_square(side)
  local solver, cells = Solver.new(), {}
  for i = 1, side * side do
    local cell = solver:new_variable(1, side * side)
    for _, other in ipairs(cells) do post(Different, { left = other, right = cell }, { other, cell }) end
    cells[i] = cell
  end
  for i = 0, side - 1 do
    line(cells, side, i * side, 1)
    line(cells, side, i, side)
  end
  line(cells, side, 0, side + 1)
  line(cells, side, side - 1, side - 1)
  post(Less, { left = cells[1], right = cells[#cells] }, { cells[1], cells[#cells] })
  return solver
end

local scale = tonumber(arg[1]) or 1
local solutions, propagations = 0, 0
for round = 0, math.ceil(5 * scale) - 1 do
  local solver = magic_square(4)
  solver.budget = 5000 + round % 10
  solver:search()
  solutions, propagations = solutions + solver.solutions, propagations + solver.propagations
end
print("solutions " .. solutions)
print("propagations " .. propagations)
