-- Text is made up, split into words, wrapped, marked up, counted and run-length coded.
local byte, char, concat = string.byte, string.char, table.concat

local Dice = {}
Dice.__index = Dice

function Dice.new(seed) return setmetatable({ state = seed }, Dice) end

function Dice:roll(sides)
  self.state = self.state * 48271 % 2147483647
  return self.state % sides
end

local SYLLABLES = { "ka", "lo", "mii", "ren", "tu", "ssa", "vo", "ne", "dra", "ool" }

local function compose(dice, words)
  local text, size = {}, 0
  for _ = 1, words do
    for _ = 0, dice:roll(3) do
      size = size + 1
      text[size] = SYLLABLES[dice:roll(10) + 1]
    end
    size = size + 1
    text[size] = " "
  end
  return concat(text)
end

local function split(text)
  local words = {}
  for word in text:gmatch("[^ ]+") do words[#words + 1] = word end
  return words
end

local function wrap(words, width)
  local lines, line = {}, ""
  for _, word in ipairs(words) do
    if line == "" then
      line = word:sub(1, 1):upper() .. word:sub(2)
    elseif #line + #word < width then
      line = line .. " " .. word
    else
      lines[#lines + 1], line = line, ""
    end
  end
  return lines
end

local function mark_up(lines)
  local items = {}
  for i, line in ipairs(lines) do
    items[i] = '<li id="' .. i .. '">' .. line:gsub("ren", "<b>ren</b>") .. "</li>"
  end
  return concat(items, "\n")
end

local function run_lengths(text)
  local coded, size, i = {}, 0, 1
  while i <= #text do
    local c, run = byte(text, i), 1
    while byte(text, i + run) == c do run = run + 1 end
    size = size + 1
    coded[size] = run > 1 and run .. char(c) or char(c)
    i = i + run
  end
  return concat(coded)
end

local function commonest(words)
  local counts, most = {}, 0
  for _, word in ipairs(words) do
    local count = (counts[word] or 0) + 1
    counts[word] = count
    if count > most then most = count end
  end
  return most
end

local scale = tonumber(arg[1]) or 1
local dice, characters, repeats, coded = Dice.new(13), 0, 0, ""
for _ = 1, math.ceil(300 * scale) do
  local words = split(compose(dice, 2000))
  coded = run_lengths(mark_up(wrap(words, 60)))
  characters, repeats = characters + #coded, repeats + commonest(words)
end
print("characters " .. characters)
print("repeats " .. repeats)
print(coded:sub(1, 50))
