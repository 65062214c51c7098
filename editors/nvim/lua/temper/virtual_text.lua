-- Keeps verdicts out of the diagnostics' virtual text, where a whole trace on one line would hide the lenses.
local M = {}

local VERDICTS = { 'counterexample', 'no-counterexample', 'instance', 'no-instance', 'out-of-time' }

---The user's own options for virtual text, whatever they are at the moment, less the verdicts.
---@param namespace integer
---@param buffer integer
---@return table|false
local function options(namespace, buffer)
  local own = (vim.diagnostic.config() or {}).virtual_text --[[@as any]]
  if type(own) == 'function' then
    own = own(namespace, buffer)
  end
  if not own then
    return false
  end
  own = type(own) == 'table' and own or {}
  return vim.tbl_extend('force', own, {
    format = function(diagnostic)
      if vim.tbl_contains(VERDICTS, diagnostic.code) then
        return nil
      elseif own.format then
        return own.format(diagnostic)
      end
      return diagnostic.message
    end,
  })
end

---@type table<integer, true?>
local adapted = {}

---@param client_id integer
function M.adapt(client_id)
  if not adapted[client_id] then
    adapted[client_id] = true
    vim.diagnostic.config({ virtual_text = options }, vim.lsp.diagnostic.get_namespace(client_id))
  end
end

return M
