-- Requests to the server, in the way that each version of Neovim wants them.
local M = { name = 'temper' }

---The argument of a server command. docs/protocol.md describes it.
---@class temper.Subject
---@field uri? string
---@field id? string
---@field position? lsp.Position

---@param message string
function M.warn(message)
  vim.notify('Temper: ' .. message, vim.log.levels.WARN)
end

---@param buffer integer
---@return vim.lsp.Client?
function M.of(buffer)
  if not vim.api.nvim_buf_is_loaded(buffer) then
    return nil
  end
  local attached = vim.lsp.get_clients and vim.lsp.get_clients({ bufnr = buffer }) or vim.lsp.buf_get_clients(buffer)
  for _, client in pairs(attached) do
    if client.name == M.name then
      return client
    end
  end
end

---@param buffer integer
---@param method string
---@param params table
---@param handler fun(failure: {message: string}?, result: any, context: table?)
function M.request(buffer, method, params, handler)
  local client = M.of(buffer) --[[@as any]]
  if not client then
    handler({ message = 'the server is not attached to the buffer; see :checkhealth temper' }, nil, nil)
  elseif vim.fn.has('nvim-0.11') == 1 then
    client:request(method, params, handler, buffer)
  else
    client.request(method, params, handler, buffer)
  end
end

---Sends a server command about a buffer. A failure is told to the user, unless on_failure takes it.
---@param buffer integer
---@param command string
---@param argument table
---@param on_result? fun(result: any)
---@param on_failure? fun(message: string)
function M.execute(buffer, command, argument, on_result, on_failure)
  local uri = vim.api.nvim_buf_is_valid(buffer) and vim.uri_from_bufnr(buffer) or nil
  local params = { command = command, arguments = { vim.tbl_extend('keep', argument, { uri = uri }) } }
  M.request(buffer, 'workspace/executeCommand', params, function(failure, result)
    if failure then
      (on_failure or M.warn)(failure.message)
    elseif on_result then
      on_result(result)
    end
  end)
end

return M
