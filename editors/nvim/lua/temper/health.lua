-- :checkhealth temper
local config = require('temper.config')
local parser = require('temper.parser')

local M = {}

---@param level 'start'|'ok'|'info'|'warn'|'error'
---@param message string
---@param ... string[] advice
local function report(level, message, ...)
  local health = vim.health or require('health') -- its home before Neovim 0.8
  local say = health[level] or health['report_' .. level]
  say(message, ...)
end

local function check_server()
  report('start', 'Server')
  local current = config.current()
  if not current then
    report('warn', 'The server is not enabled', { "Call require('temper').setup() in your init.lua" })
  end
  local command = (current or config.defaults()).cmd
  if type(command) ~= 'table' then
    return report('info', 'A function of yours starts the server')
  end
  if vim.fn.executable(command[1]) == 0 then
    return report('error', 'Cannot run ' .. command[1], { 'Put temper on your PATH, or set cmd; see :help temper-setup' })
  end
  local program = vim.fn.exepath(command[1])
  if #command < 2 or command[2] ~= 'lsp' then
    return report('info', 'The server is started by ' .. table.concat(command, ' '))
  end
  local version = vim.trim(vim.fn.system({ program, 'version' }))
  if vim.v.shell_error == 0 and vim.startswith(version, 'temper ') then
    report('ok', ('%s, at %s'):format(version, program))
  else
    report('error', program .. ' does not answer as Temper does: ' .. version)
  end
  report('info', 'The server logs to ' .. require('vim.lsp.log').get_filename())
end

local function check_parser()
  report('start', 'Highlighting')
  local state = parser.state()
  if state == 'current' then
    return report('ok', 'The tree-sitter parser is built')
  end
  if state == 'outdated' then
    report('warn', 'The tree-sitter parser was built from another version of the grammar', { 'Run :Temper parser' })
  else
    report('info', 'Vim syntax is in use. For tree-sitter, run :Temper parser')
  end
  if vim.fn.executable(parser.compiler()[1]) == 0 then
    report('warn', 'No C compiler to build the parser with', { 'Install cc, or name another in $CC' })
  end
end

function M.check()
  check_server()
  check_parser()
end

return M
