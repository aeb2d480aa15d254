-- generate.lua KIND COUNT [SEED]: made-up data for the recorded programs, the same on every run.
-- Words and customers are skewed as real ones are, and lengths have a long tail.
local kind, count, state = arg[1], tonumber(arg[2]), tonumber(arg[3] or 1)

local function below(bound)
    state = state * 6364136223846793005 + 1442695040888963407
    return (state >> 33) % bound
end

-- From 1 to 2^bits - 1, each doubling as likely as the last.
local function skewed(bits)
    local low = 1 << below(bits)
    return low + below(low)
end

local syllables = {}
for syllable in ("ta ne ri so mul ka ven dor il es pra to lin gu fe cha"):gmatch("%a+") do
    syllables[#syllables + 1] = syllable
end

local function word()
    local rank, text = skewed(11), ""
    repeat
        text = text .. syllables[rank % #syllables + 1]
        rank = rank // 7
    until rank == 0
    return text
end

local function several(make, how_many, separator)
    local parts = {}
    for i = 1, how_many do parts[i] = make() end
    return table.concat(parts, separator)
end

local function sentence()
    return (several(word, 3 + skewed(4), " "):gsub("^%a", string.upper)) .. "."
end

local function date(i)
    local day = i * 336 // (count + 1)
    return ("2020-%02d-%02d"):format(day // 28 + 1, day % 28 + 1)
end

local function item()
    return ('{"product":"%s","quantity":%d,"cents":%d}'):format(word(), skewed(4), 99 + skewed(13))
end

local lines = {}

function lines.prose(i)
    if i % 9 == 1 then return ("#"):rep(1 + below(3)) .. " " .. several(word, 3, " ") .. "\n" end
    if below(5) == 0 then return "- " .. several(sentence, 1 + skewed(3), "\n- ") .. "\n" end
    return several(sentence, skewed(4), "\n") .. " *" .. word() .. "* `" .. word() .. "`\n"
end

function lines.requests(i)
    local query = below(3) == 0 and "?q=" .. several(word, skewed(5), "+") or ""
    return ('%d visitor%d %s "/%s%s" %d %d'):format(i * 7 + below(7), skewed(7),
        below(8) == 0 and "POST" or "GET", several(word, skewed(2), "/"), query,
        below(12) == 0 and 404 or 200, skewed(18))
end

function lines.orders(i)
    return ('{"id":%d,"date":"%s","customer":"c%d","note":"%s","items":[%s]}'):format(
        i, date(i), skewed(7), several(sentence, skewed(5), " "), several(item, skewed(3), ","))
end

function lines.samples(i)
    return ("%d %d %d"):format(i, i * 3 + skewed(9), 500 + below(200) + i % 97 * 4)
end

for i = 1, count do print(lines[kind](i)) end
