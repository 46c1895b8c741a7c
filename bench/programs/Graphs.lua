-- Distances, triangles and influence in a social graph kept in hash maps.
local Dice = {}
Dice.__index = Dice

function Dice.new(seed) return setmetatable({ state = seed }, Dice) end

function Dice:roll(sides)
  self.state = self.state * 48271 % 2147483647
  return self.state % sides
end

local Graph = {}
Graph.__index = Graph

function Graph.new() return setmetatable({ vertices = {}, edges = {}, degrees = {} }, Graph) end

function Graph:add(vertex)
  self.vertices[#self.vertices + 1] = vertex
  self.edges[vertex], self.degrees[vertex] = {}, 0
end

function Graph:connect(a, b)
  local edges, degrees = self.edges, self.degrees
  if a == b or edges[a][b] then return end
  edges[a][b], edges[b][a] = true, true
  degrees[a], degrees[b] = degrees[a] + 1, degrees[b] + 1
end

function Graph:total_distance_from(start)
  local distances, frontier, head, tail, total = { [start] = 0 }, { start }, 1, 1, 0
  while head <= tail do
    local vertex = frontier[head]
    local distance = distances[vertex]
    head, total = head + 1, total + distance
    for neighbour in pairs(self.edges[vertex]) do
      if not distances[neighbour] then
        distances[neighbour] = distance + 1
        tail = tail + 1
        frontier[tail] = neighbour
      end
    end
  end
  return total
end

function Graph:triangles()
  local edges, corners = self.edges, 0
  for _, vertex in ipairs(self.vertices) do
    local near = edges[vertex]
    for neighbour in pairs(near) do
      for further in pairs(edges[neighbour]) do
        if near[further] then corners = corners + 1 end
      end
    end
  end
  return math.floor(corners / 6)
end

function Graph:greatest_influence(steps)
  local influence = {}
  for _, vertex in ipairs(self.vertices) do influence[vertex] = 10000 end
  for _ = 1, steps do
    local following = {}
    for _, vertex in ipairs(self.vertices) do
      local share = math.floor((influence[vertex] or 0) / (self.degrees[vertex] + 1))
      for neighbour in pairs(self.edges[vertex]) do
        following[neighbour] = (following[neighbour] or 1500) + share
      end
    end
    influence = following
  end
  local greatest = 0
  for _, value in pairs(influence) do greatest = math.max(greatest, value) end
  return greatest
end

local function society(dice, size)
  local graph = Graph.new()
  for i = 0, size - 1 do graph:add("user" .. i) end
  for i, user in ipairs(graph.vertices) do
    for _ = 1, 3 do graph:connect(user, graph.vertices[(i + dice:roll(12)) % size + 1]) end
    graph:connect(user, graph.vertices[dice:roll(size) + 1])
  end
  return graph
end

local scale = tonumber(arg[1]) or 1
local dice, distance, triangles, influence = Dice.new(11), 0, 0, 0
for _ = 1, math.ceil(30 * scale) do
  local graph = society(dice, 3000)
  for _ = 1, 12 do distance = distance + graph:total_distance_from("user" .. dice:roll(3000)) end
  triangles = triangles + graph:triangles()
  influence = influence + graph:greatest_influence(8)
end
print("distance " .. distance)
print("triangles " .. triangles)
print("influence " .. influence)
