-- The split that shows a model as plain Alloy, and follows its edits.
local client = require('temper.client')
local split = require('temper.split')
local status = require('temper.status')

local M = {}

---@type {buffer: integer?, source: integer?, version: integer?, lines: string[]}
local shown = { lines = {} }

---@param result {root: string}
local function draw(result)
  shown.lines = vim.split((result.root:gsub('\r?\n$', '')), '\r?\n')
  split.fill(shown.buffer --[[@as integer]], shown.lines)
end

---In the translation's split, the model's buffer.
---@param buffer integer
---@return integer?
function M.origin(buffer)
  return buffer == shown.buffer and shown.source or nil
end

---@param source integer
function M.open(source)
  client.execute(source, 'temper.translate', {}, function(result)
    if split.exists(shown.buffer) then
      split.focus(shown.buffer --[[@as integer]])
    else
      shown.buffer = split.create('translation', 'alloy')
    end
    shown.source, shown.version = source, nil
    draw(result)
  end)
end

status.listen(function(source, latest)
  if source ~= shown.source or latest.version == shown.version or not split.exists(shown.buffer) then
    return
  end
  shown.version = latest.version
  local function wanted()
    return shown.source == source and shown.version == latest.version and split.exists(shown.buffer)
  end
  client.execute(source, 'temper.translate', {}, function(result)
    if wanted() then
      draw(result)
    end
  end, function(message)
    if wanted() then
      local notice = '// Out of date: ' .. message:match('[^\r\n]*')
      split.fill(shown.buffer --[[@as integer]], vim.list_extend({ notice }, shown.lines))
    end
  end)
end)

return M
