-- Spheres over a chequered floor, with shadows and reflections, on immutable vectors.
local sqrt, floor = math.sqrt, math.floor

local function class()
  local methods = {}
  methods.__index = methods
  return methods
end

local Vector, Sphere, Floor, Scene = class(), class(), class(), class()

local function vector(x, y, z) return setmetatable({ x = x, y = y, z = z }, Vector) end

function Vector:plus(other) return vector(self.x + other.x, self.y + other.y, self.z + other.z) end
function Vector:minus(other) return vector(self.x - other.x, self.y - other.y, self.z - other.z) end
function Vector:times(factor) return vector(self.x * factor, self.y * factor, self.z * factor) end
function Vector:dot(other) return self.x * other.x + self.y * other.y + self.z * other.z end
function Vector:unit() return self:times(1 / sqrt(self:dot(self))) end

function Sphere:intersect(ray)
  local to_centre = self.centre:minus(ray.origin)
  local along = to_centre:dot(ray.direction)
  local gap = self.radius * self.radius - to_centre:dot(to_centre) + along * along
  return gap < 0 and -1 or along - sqrt(gap)
end

function Sphere:normal_at(point) return point:minus(self.centre):unit() end
function Sphere:colour_at() return self.colour end

local UP, LIGHT, DARK = vector(0, 1, 0), vector(0.9, 0.9, 0.9), vector(0.2, 0.2, 0.3)
local SKY = vector(0.3, 0.5, 0.8)

function Floor:intersect(ray)
  local slope = ray.direction.y
  return slope >= 0 and -1 or -ray.origin.y / slope
end

function Floor:normal_at() return UP end
function Floor:colour_at(point) return (floor(point.x) + floor(point.z)) % 2 == 0 and LIGHT or DARK end

function Scene:nearest(ray)
  local shapes, best, least = self.shapes, nil, nil
  for i = 1, #shapes do
    local distance = shapes[i]:intersect(ray)
    if distance > 1e-6 and (not best or distance < least) then best, least = shapes[i], distance end
  end
  return best, least
end

function Scene:trace(ray, bounces)
  local shape, distance = self:nearest(ray)
  if not shape then return SKY end
  local point = ray.origin:plus(ray.direction:times(distance))
  local normal = shape:normal_at(point)
  local light = 0.1
  for _, lamp in ipairs(self.lamps) do
    local to_lamp = lamp:minus(point):unit()
    local facing = to_lamp:dot(normal)
    if facing > 0 and not self:nearest({ origin = point, direction = to_lamp }) then
      light = light + 0.45 * facing
    end
  end
  local colour = shape:colour_at(point):times(light)
  if bounces == 0 then return colour end
  local mirrored = ray.direction:minus(normal:times(2 * normal:dot(ray.direction)))
  local reflection = self:trace({ origin = point, direction = mirrored }, bounces - 1)
  return colour:times(1 - shape.shine):plus(reflection:times(shape.shine))
end

local scale = tonumber(arg[1]) or 1
local side = math.ceil(300 * sqrt(scale))
local shapes = { setmetatable({ shine = 0.25 }, Floor) }
for i = 0, 6 do
  local centre = vector(i * 1.3 - 3.9, 0.6 + i % 2 * 0.7, 5 + i % 3)
  local fields = { centre = centre, radius = 0.6, colour = vector(i / 7, 0.5, 1 - i / 7), shine = 0.1 * i }
  shapes[#shapes + 1] = setmetatable(fields, Sphere)
end
local scene = setmetatable({ shapes = shapes, lamps = { vector(-6, 9, 0), vector(5, 7, 2) } }, Scene)
local eye = vector(0.1, 1.5, -1)
local red, green, blue = 0, 0, 0
for row = 0, side - 1 do
  for column = 0, side - 1 do
    local direction = vector((column + 0.5) / side - 0.5, 0.3 - (row + 0.5) / side, 0.8)
    local colour = scene:trace({ origin = eye, direction = direction:unit() }, 3)
    red = red + floor(colour.x * 255)
    green = green + floor(colour.y * 255)
    blue = blue + floor(colour.z * 255)
  end
end
print("red " .. red .. " green " .. green .. " blue " .. blue)
