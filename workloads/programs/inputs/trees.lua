-- Replaces the trees in a ring of them, one at a time, so the collector always has work.
local size, ring_size = tonumber(arg[1]), 200

local function grow(depth, label)
    if depth == 0 then
        return { label = label .. ":" .. #label }
    end
    return { grow(depth - 1, label .. "l"), grow(depth - 1, label .. "r") }
end

local function weigh(tree)
    return tree.label and #tree.label or weigh(tree[1]) + weigh(tree[2])
end

local ring, total = {}, 0
for n = 1, size do
    local place = n * 7 % ring_size + 1
    ring[place] = grow(2 + n % 6, tostring(n))
    total = total + weigh(ring[place])
end
print(total)
