-- One backtracking search, over three puzzles: queens, knight's tours and Langford pairings.
local function count(puzzle, level)
  if level > puzzle.depth then return 1 end
  local found = 0
  for choice = 1, puzzle.choices do
    if puzzle:allows(level, choice) then
      puzzle:place(level, choice)
      found = found + count(puzzle, level + 1)
      puzzle:remove(level, choice)
    end
  end
  return found
end

local function flags(size)
  local values = {}
  for i = 1, size do values[i] = false end
  return values
end

local Queens, Knight, Langford = {}, {}, {}
Queens.__index, Knight.__index, Langford.__index = Queens, Knight, Langford

function Queens.new(size)
  local fields = { depth = size, choices = size }
  fields.columns, fields.rising, fields.falling = flags(size), flags(2 * size), flags(2 * size)
  return setmetatable(fields, Queens)
end

function Queens:mark(row, column, taken)
  self.columns[column], self.rising[row + column], self.falling[row - column + self.depth] = taken, taken, taken
end

function Queens:allows(row, column)
  return not (self.columns[column] or self.rising[row + column] or self.falling[row - column + self.depth])
end

function Queens:place(row, column) self:mark(row, column, true) end
function Queens:remove(row, column) self:mark(row, column, false) end

local DOWN, ACROSS = { 1, 2, 2, 1, -1, -2, -2, -1 }, { 2, 1, -1, -2, -2, -1, 1, 2 }

function Knight.new(rows, columns)
  local fields = { depth = rows * columns - 1, choices = 8, rows = rows, columns = columns, row = 1, column = 1 }
  fields.visited = {}
  for row = 1, rows do fields.visited[row] = flags(columns) end
  fields.visited[1][1] = true
  return setmetatable(fields, Knight)
end

function Knight:allows(_, move)
  local r, c = self.row + DOWN[move], self.column + ACROSS[move]
  return r >= 1 and r <= self.rows and c >= 1 and c <= self.columns and not self.visited[r][c]
end

function Knight:place(_, move)
  self.row, self.column = self.row + DOWN[move], self.column + ACROSS[move]
  self.visited[self.row][self.column] = true
end

function Knight:remove(_, move)
  self.visited[self.row][self.column] = false
  self.row, self.column = self.row - DOWN[move], self.column - ACROSS[move]
end

function Langford.new(size)
  return setmetatable({ depth = size, choices = 2 * size, filled = flags(2 * size) }, Langford)
end

function Langford:partner(level, slot) return slot + self.depth - level + 2 end

function Langford:allows(level, slot)
  local partner = self:partner(level, slot)
  return partner <= self.choices and not self.filled[slot] and not self.filled[partner]
end

function Langford:place(level, slot) self.filled[slot], self.filled[self:partner(level, slot)] = true, true end
function Langford:remove(level, slot) self.filled[slot], self.filled[self:partner(level, slot)] = false, false end

local scale = tonumber(arg[1]) or 1
local queens, tours, pairings = 0, 0, 0
for _ = 1, math.ceil(30 * scale) do
  queens = queens + count(Queens.new(9), 1)
  tours = tours + count(Knight.new(4, 5), 1)
  pairings = pairings + count(Langford.new(8), 1)
end
print("queens " .. queens)
print("tours " .. tours)
print("pairings " .. pairings)
