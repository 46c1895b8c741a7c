-- Quicksort and heapsort on numbers, a generic merge sort on objects, and the library's sort.
local floor = math.floor

local Dice = {}
Dice.__index = Dice

function Dice.new(seed) return setmetatable({ state = seed }, Dice) end

function Dice:roll(sides)
  self.state = self.state * 48271 % 2147483647
  return self.state % sides
end

local function quicksort(values, low, high)
  if low >= high then return end
  local pivot, i, j = values[floor((low + high) / 2)], low, high
  while i <= j do
    while values[i] < pivot do i = i + 1 end
    while values[j] > pivot do j = j - 1 end
    if i <= j then
      values[i], values[j] = values[j], values[i]
      i, j = i + 1, j - 1
    end
  end
  quicksort(values, low, j)
  quicksort(values, i, high)
end

local function sink(values, parent, size)
  local child = 2 * parent
  while child <= size do
    if child < size and values[child + 1] > values[child] then child = child + 1 end
    if values[parent] >= values[child] then return end
    values[parent], values[child] = values[child], values[parent]
    parent, child = child, 2 * child
  end
end

local function heapsort(values)
  for i = floor(#values / 2), 1, -1 do sink(values, i, #values) end
  for last = #values, 2, -1 do
    values[1], values[last] = values[last], values[1]
    sink(values, 1, last - 1)
  end
end

local function merge_sort(items, first, last, before)
  if first == last then return { items[first] } end
  local middle = floor((first + last) / 2)
  local left, right = merge_sort(items, first, middle, before), merge_sort(items, middle + 1, last, before)
  local merged, i, j = {}, 1, 1
  for k = 1, last - first + 1 do
    local a, b = left[i], right[j]
    if not a or (b and before(b, a)) then merged[k], j = b, j + 1 else merged[k], i = a, i + 1 end
  end
  return merged
end

local function numbers(dice, count)
  local values = {}
  for i = 1, count do values[i] = dice:roll(1000000) end
  return values
end

local function mix(digest, value) return (digest * 31 + value) % 1000003 end

local scale = tonumber(arg[1]) or 1
local dice, digest = Dice.new(5), 0
for _ = 1, math.ceil(20 * scale) do
  local quick = numbers(dice, 40000)
  quicksort(quick, 1, #quick)
  for i = 1, #quick do digest = mix(digest, quick[i]) end
  local heap = numbers(dice, 20000)
  heapsort(heap)
  for i = 1, #heap do digest = mix(digest, heap[i]) end
  local parcels = {}
  for id = 0, 9999 do
    local zone = dice:roll(50)
    parcels[id + 1] = { id = id, zone = zone, weight = dice:roll(5000) }
  end
  local by_weight = merge_sort(parcels, 1, #parcels, function(a, b) return a.weight < b.weight end)
  for i = 1, #by_weight do digest = mix(digest, by_weight[i].id) end
  table.sort(parcels, function(a, b)
    if a.zone ~= b.zone then return a.zone < b.zone end
    return a.id > b.id
  end)
  for i = 1, #parcels do digest = mix(digest, parcels[i].id) end
end
print("digest " .. digest)
