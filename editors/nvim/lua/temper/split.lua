-- Read-only scratch buffers beside a model.
local M = {}

---@param buffer integer?
---@return boolean
function M.exists(buffer)
  return buffer ~= nil and vim.api.nvim_buf_is_loaded(buffer)
end

---@param name string
---@param filetype string
---@return integer buffer
function M.create(name, filetype)
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_name(buffer, 'temper://' .. name)
  vim.bo[buffer].bufhidden = 'wipe'
  vim.bo[buffer].modeline = false -- the text comes from a model
  vim.bo[buffer].undolevels = -1
  vim.keymap.set('n', 'q', '<Cmd>quit<CR>', { buffer = buffer, nowait = true, desc = 'Close' })
  M.focus(buffer)
  vim.cmd('setlocal nonumber norelativenumber nospell wrap linebreak breakindent signcolumn=no')
  vim.bo[buffer].filetype = filetype
  return buffer
end

---@param buffer integer
function M.focus(buffer)
  local window = vim.fn.bufwinid(buffer)
  if window ~= -1 then
    vim.api.nvim_set_current_win(window)
    return
  end
  vim.cmd(vim.api.nvim_win_get_width(0) >= 120 and 'belowright vsplit' or 'belowright split')
  vim.api.nvim_win_set_buf(0, buffer)
end

---@param buffer integer
---@param lines string[]
function M.fill(buffer, lines)
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
  vim.bo[buffer].modifiable = false
end

return M
