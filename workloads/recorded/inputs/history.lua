-- history.lua COMMITS <PROSE: a stream for `git fast-import`. The prose is dealt into files, and
-- each commit then rewrites, moves or drops a few lines, and now and then renames a file.
local prose, files = {}, {}
for line in io.lines() do prose[#prose + 1] = line end
math.randomseed(7)

local function data(text) io.write("data ", #text, "\n", text, "\n") end

local function store(file)
    io.write("M 100644 inline ", file.name, "\n")
    data(table.concat(file, "\n") .. "\n")
end

local function name(number) return ("part%d/chapter%d.md"):format(number % 6, number) end

local function edit(file)
    for _ = 1, math.random(6) do
        local line = table.remove(file, math.random(#file))
        if math.random(3) > 1 then line = prose[math.random(#prose)] end
        table.insert(file, math.random(#file + 1), line)
    end
end

for i, line in ipairs(prose) do
    if i == 1 or #files[#files] > 8 and math.random(150) == 1 then
        files[#files + 1] = { name = name(#files + 1) }
    end
    table.insert(files[#files], line)
end

for commit = 1, tonumber(arg[1]) do
    io.write(("commit refs/heads/main\ncommitter Test <> %d +0000\n"):format(1600000000 + commit * 3600))
    data(prose[math.random(#prose)])
    for i, file in ipairs(files) do
        if commit == 1 then
            store(file)
        elseif math.random(#files) <= 2 then
            if math.random(10) == 1 then
                io.write("D ", file.name, "\n")
                file.name = name(commit * #files + i)
            end
            edit(file)
            store(file)
        end
    end
end
