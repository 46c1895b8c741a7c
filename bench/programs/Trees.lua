-- Short-lived trees are built beside a large live one, whose branches are now and then replaced.
local Tree = {}
Tree.__index = Tree

local function tree(left, right, value) return setmetatable({ left = left, right = right, value = value }, Tree) end

local function grow(depth, value)
  if depth == 0 then return tree(false, false, value) end
  return tree(grow(depth - 1, value + 1), grow(depth - 1, value + 2), value)
end

function Tree:mirrored()
  if not self.left then return tree(false, false, self.value + 1) end
  return tree(self.right:mirrored(), self.left:mirrored(), self.value)
end

function Tree:sum()
  if not self.left then return self.value end
  return self.value + self.left:sum() + self.right:sum()
end

function Tree:graft(route, depth, branch)
  local side = route % 2 == 0 and "left" or "right"
  if depth > 1 then self[side]:graft(math.floor(route / 2), depth - 1, branch) else self[side] = branch end
end

local scale = tonumber(arg[1]) or 1
local live, passing = grow(18, 0), 0
for round = 0, math.ceil(1000 * scale) - 1 do
  passing = passing + grow(6 + round % 6, round % 100):mirrored():sum()
  live:graft(round * 37 % 4096, 12, grow(6, round % 50))
end
print("passing " .. passing)
print("live " .. live:sum())
