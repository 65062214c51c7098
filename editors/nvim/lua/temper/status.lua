-- Follows the notification temper/status: it keeps the commands' states, and the code lenses current.
local client = require('temper.client')

local M = {}

---@class temper.Command
---@field id string
---@field name string
---@field state string
---@field headline string
---@field hasInstance? boolean

---@class temper.Status
---@field uri string
---@field version integer
---@field commands temper.Command[]

---@type table<integer, temper.Status>
local statuses = {}

---@type fun(buffer: integer, status: temper.Status)[]
local listeners = {}

---@param buffer integer
---@return temper.Command[]
function M.commands(buffer)
  return statuses[buffer] and statuses[buffer].commands or {}
end

---@param listener fun(buffer: integer, status: temper.Status)
function M.listen(listener)
  table.insert(listeners, listener)
end

---vim.uri_to_bufnr would bring back a buffer that has just been wiped.
---@param uri string
---@return integer?
local function buffer_of(uri)
  local path = vim.uri_to_fname(uri)
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(buffer) and vim.api.nvim_buf_get_name(buffer) == path then
      return buffer
    end
  end
end

---@type table<integer, true?>
local awaiting_lenses = {}

---vim.lsp.codelens.refresh drops a call that overlaps another, which would leave "solving…" behind.
---@param buffer integer
local function refresh_lenses(buffer)
  if awaiting_lenses[buffer] then
    return
  end
  awaiting_lenses[buffer] = true
  vim.defer_fn(function()
    awaiting_lenses[buffer] = nil
    if client.of(buffer) then
      local params = { textDocument = { uri = vim.uri_from_bufnr(buffer) } }
      client.request(buffer, 'textDocument/codeLens', params, function(failure, lenses, context)
        if not failure and vim.api.nvim_buf_is_loaded(buffer) then
          vim.lsp.codelens.on_codelens(nil, lenses, context --[[@as lsp.HandlerContext]])
        end
      end)
    end
  end, 30)
end

---@param buffer integer
---@param status temper.Status
local function announce(buffer, status)
  for _, listener in ipairs(listeners) do
    listener(buffer, status)
  end
end

---@param status temper.Status
function M.receive(status)
  local buffer = buffer_of(status.uri)
  if not buffer then
    return
  end
  if not vim.lsp.codelens.enable then
    refresh_lenses(buffer)
  elseif not statuses[buffer] then
    vim.lsp.codelens.enable(true, { bufnr = buffer }) -- from 0.12, Neovim keeps them current itself
  end
  statuses[buffer] = status
  announce(buffer, status)
end

vim.api.nvim_create_autocmd('BufUnload', {
  group = vim.api.nvim_create_augroup('temper.status', {}),
  callback = function(event)
    local last = statuses[event.buf]
    statuses[event.buf] = nil
    if last then
      vim.schedule(function()
        announce(event.buf, { uri = last.uri, version = -1, commands = {} })
      end)
    end
  end,
})

return M
