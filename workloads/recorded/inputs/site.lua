-- A static site generator: parses Markdown into a tree, renders a page for each top heading, and
-- keeps a search index and the finished pages.
local function inline(text)
    local nodes = {}
    for plain, mark, inner in (text .. "**"):gmatch("(.-)([*`])(.-)%2") do
        nodes[#nodes + 1] = plain
        if inner ~= "" then nodes[#nodes + 1] = { tag = mark == "*" and "em" or "code", inner } end
    end
    return nodes
end

local function parse(block)
    local level, title = block:match("^(#+) (.*)")
    if level then return { tag = "h" .. #level, title } end
    if block:sub(1, 2) ~= "- " then return { tag = "p", table.unpack(inline(block)) } end
    local list = { tag = "ul" }
    for entry in block:gmatch("%- ([^\n]*)") do list[#list + 1] = { tag = "li", entry } end
    return list
end

local function render(node)
    if type(node) == "string" then return (node:gsub("\n", "<br>\n")) end
    local parts = {}
    for i, child in ipairs(node) do parts[i] = render(child) end
    return ("<%s>%s</%s>"):format(node.tag, table.concat(parts), node.tag)
end

local function pages(source)
    return coroutine.wrap(function()
        local page = { tag = "article" }
        for block in source:gmatch("(.-)\n\n") do
            local node = parse(block)
            if node.tag == "h1" and #page > 0 then
                coroutine.yield(page)
                page = { tag = "article" }
            end
            page[#page + 1] = node
        end
        coroutine.yield(page)
    end)
end

local site, index = {}, {}
for page in pages(assert(io.open(arg[1])):read("a")) do
    local html = render(page)
    site[#site + 1] = html
    for term in html:lower():gmatch(">(%a+)") do
        local postings = index[term] or {}
        index[term] = postings
        if postings[#postings] ~= #site then postings[#postings + 1] = #site end
    end
end

local entries = {}
for term, postings in pairs(index) do
    entries[#entries + 1] = ('"%s":[%s]'):format(term, table.concat(postings, ","))
end
table.sort(entries)
print(table.concat(site, "\n"), "{" .. table.concat(entries, ",") .. "}")
