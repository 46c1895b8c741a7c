-- Payroll queries built from map, filter, fold and group, with capturing and composed closures.
local floor, max = math.floor, math.max

local Dice = {}
Dice.__index = Dice

function Dice.new(seed) return setmetatable({ state = seed }, Dice) end

function Dice:roll(sides)
  self.state = self.state * 48271 % 2147483647
  return self.state % sides
end

local function map(items, transform)
  local result = {}
  for i = 1, #items do result[i] = transform(items[i]) end
  return result
end

local function filter(items, test)
  local result = {}
  for i = 1, #items do
    if test(items[i]) then result[#result + 1] = items[i] end
  end
  return result
end

local function fold(items, result, step)
  for i = 1, #items do result = step(result, items[i]) end
  return result
end

local function group(items, key_of)
  local groups = {}
  for i = 1, #items do
    local key = key_of(items[i])
    local members = groups[key] or {}
    groups[key], members[#members + 1] = members, items[i]
  end
  return groups
end

local function both(first, second) return function(x) return first(x) and second(x) end end
local function chain(first, second) return function(x) return second(first(x)) end end
local function older_than(age) return function(employee) return employee.age > age end end
local function raise(percent) return function(pay) return pay + floor(pay * percent / 100) end end

local scale = tonumber(arg[1]) or 1
local departments = { "sales", "legal", "design", "support", "research", "finance" }
local dice, staff = Dice.new(3), {}
for i = 1, 2000 do
  local department = departments[dice:roll(6) + 1]
  local age = 20 + dice:roll(45)
  staff[i] = { department = department, age = age, salary = 2000 + dice:roll(6000) }
end
local payroll, peaks = 0, 0
for round = 0, math.ceil(3000 * scale) - 1 do
  local ceiling = 5000 + round % 30 * 100
  local chosen = filter(staff, both(older_than(20 + round % 20), function(e) return e.salary < ceiling end))
  local salary = function(e) return e.salary end
  local raised = map(chosen, chain(chain(salary, raise(round % 7)), function(pay) return pay - 150 end))
  payroll = payroll + fold(raised, 0, function(a, b) return a + b end)
  for _, team in pairs(group(chosen, function(e) return e.department end)) do
    peaks = peaks + fold(team, 0, function(best, e) return max(best, e.salary + e.age) end)
  end
end
print("payroll " .. payroll)
print("peaks " .. peaks)
