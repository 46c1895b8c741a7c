-- A recursive-descent JSON parser reads a generated order book again and again.
local byte, sub, find = string.byte, string.sub, string.find

local Dice = {}
Dice.__index = Dice

function Dice.new(seed) return setmetatable({ state = seed }, Dice) end

function Dice:roll(sides)
  self.state = self.state * 48271 % 2147483647
  return self.state % sides
end

local SPACE, NEWLINE, QUOTE, COMMA, COLON = byte(' \n",:', 1, 5)
local OPEN_BRACE, CLOSE_BRACE, OPEN_BRACKET, CLOSE_BRACKET, T, F = byte("{}[]tf", 1, 6)

local Parser = {}
Parser.__index = Parser

function Parser.new(text) return setmetatable({ text = text, position = 1 }, Parser) end

function Parser:peek()
  local c = byte(self.text, self.position)
  while c == SPACE or c == NEWLINE do
    self.position = self.position + 1
    c = byte(self.text, self.position)
  end
  return c
end

function Parser:accept(wanted)
  if self:peek() ~= wanted then return false end
  self.position = self.position + 1
  return true
end

function Parser:expect(wanted)
  if not self:accept(wanted) then error("expected " .. string.char(wanted) .. " at " .. self.position) end
end

function Parser:value()
  local c = self:peek()
  if c == OPEN_BRACE then return self:object()
  elseif c == OPEN_BRACKET then return self:array()
  elseif c == QUOTE then return self:string()
  elseif c == T then return self:word("true", true)
  elseif c == F then return self:word("false", false)
  else return self:number() end
end

function Parser:word(word, meaning)
  if sub(self.text, self.position, self.position + #word - 1) ~= word then error("expected " .. word) end
  self.position = self.position + #word
  return meaning
end

function Parser:object()
  local members = {}
  self:expect(OPEN_BRACE)
  if self:accept(CLOSE_BRACE) then return members end
  repeat
    local name = self:string()
    self:expect(COLON)
    members[name] = self:value()
  until not self:accept(COMMA)
  self:expect(CLOSE_BRACE)
  return members
end

function Parser:array()
  local items = {}
  self:expect(OPEN_BRACKET)
  if self:accept(CLOSE_BRACKET) then return items end
  repeat
    items[#items + 1] = self:value()
  until not self:accept(COMMA)
  self:expect(CLOSE_BRACKET)
  return items
end

function Parser:string()
  self:expect(QUOTE)
  local text, start, unescaped = self.text, self.position, nil
  local stop = find(text, '["\\]', start)
  while byte(text, stop) ~= QUOTE do
    local escape = sub(text, stop + 1, stop + 1)
    unescaped = (unescaped or "") .. sub(text, start, stop - 1) .. (escape == "n" and "\n" or escape)
    start = stop + 2
    stop = find(text, '["\\]', start)
  end
  self.position = stop + 1
  local rest = sub(text, start, stop - 1)
  return unescaped and unescaped .. rest or rest
end

function Parser:number()
  local first, last = find(self.text, "^-?%d+", self.position)
  self.position = last + 1
  return tonumber(sub(self.text, first, last))
end

local function orders(count)
  local dice, out = Dice.new(7), { "[" }
  for id = 1, count do
    if id > 1 then out[#out + 1] = ",\n" end
    out[#out + 1] = '{"id": ' .. id .. ', "customer": "customer-' .. dice:roll(500) .. '", "paid": '
    out[#out + 1] = tostring(dice:roll(2) == 0) .. ', "note": "ring \\"twice\\"\\nthen wait", "lines": ['
    for left = dice:roll(6), 1, -1 do
      out[#out + 1] = '{"product": "part-' .. dice:roll(9000) .. '", "change": ' .. (dice:roll(200) - 50)
      out[#out + 1] = left > 1 and "}, " or "}"
    end
    out[#out + 1] = "]}"
  end
  return table.concat(out) .. "]"
end

local function weigh(value)
  local kind = type(value)
  if kind == "number" then return value end
  if kind == "string" then return #value end
  if kind == "boolean" then return value and 1 or 0 end
  local weight = 0
  if #value > 0 then
    for i = 1, #value do weight = weight + weigh(value[i]) end
  else
    for name, member in pairs(value) do weight = weight + weigh(name) + weigh(member) end
  end
  return weight
end

local scale = tonumber(arg[1]) or 1
local text, weight = orders(500), 0
for _ = 1, math.ceil(120 * scale) do weight = weight + weigh(Parser.new(text):value()) end
print("characters " .. #text)
print("weight " .. weight)
