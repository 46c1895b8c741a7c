-- Eight bodies orbit a star under softened gravity.
local sqrt = math.sqrt
local SOFTENING = 0.01

local Body = {}
Body.__index = Body

function Body.new(x, y, z, vx, vy, vz, mass)
  return setmetatable({ x = x, y = y, z = z, vx = vx, vy = vy, vz = vz, mass = mass }, Body)
end

function Body:push(dx, dy, dz, strength)
  self.vx, self.vy, self.vz = self.vx + dx * strength, self.vy + dy * strength, self.vz + dz * strength
end

function Body:drift(time)
  self.x, self.y, self.z = self.x + self.vx * time, self.y + self.vy * time, self.z + self.vz * time
end

function Body:kinetic_energy()
  return 0.5 * self.mass * (self.vx * self.vx + self.vy * self.vy + self.vz * self.vz)
end

local function advance(bodies, time)
  for i = 1, #bodies do
    local a = bodies[i]
    for j = i + 1, #bodies do
      local b = bodies[j]
      local dx, dy, dz = b.x - a.x, b.y - a.y, b.z - a.z
      local squared = dx * dx + dy * dy + dz * dz + SOFTENING
      local pull = time / (squared * sqrt(squared))
      a:push(dx, dy, dz, pull * b.mass)
      b:push(dx, dy, dz, -pull * a.mass)
    end
  end
  for i = 1, #bodies do bodies[i]:drift(time) end
end

local function kinetic_energy(bodies)
  local energy = 0
  for _, body in ipairs(bodies) do energy = energy + body:kinetic_energy() end
  return math.floor(energy * 1e9)
end

local scale = tonumber(arg[1]) or 1
local bodies = { Body.new(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 100.0) }
for i = 1, 8 do
  local radius = i % 2 == 0 and 3.0 * i or -3.0 * i
  local speed = sqrt(100 / (3.0 * i))
  bodies[i + 1] = Body.new(radius, 0.0, 0.1 * i, 0.0, radius > 0 and speed or -speed, 0.0, 0.002 * i)
end
print("before " .. kinetic_energy(bodies))
for _ = 1, math.ceil(140000 * scale) do advance(bodies, 0.005) end
print("after " .. kinetic_energy(bodies))
