-- The subcommands of :Temper, and their completion.
local client = require('temper.client')
local explore = require('temper.explore')
local parser = require('temper.parser')
local status = require('temper.status')
local trace = require('temper.trace')
local translation = require('temper.translation')

local M = {}

local KINDS = { 'instance', 'configuration', 'initial', 'trace', 'step' }

---The current buffer, or in one of the splits the model that it shows.
---@return integer
local function model_buffer()
  local buffer = vim.api.nvim_get_current_buf()
  return trace.origin(buffer) or translation.origin(buffer) or buffer
end

---The command that the trace split shows, if the cursor is there, or else the one under the model's cursor.
---@param buffer integer
---@return temper.Subject?
local function subject_at_cursor(buffer)
  local _, shown = trace.origin(vim.api.nvim_get_current_buf())
  local window = buffer == vim.api.nvim_get_current_buf() and 0 or vim.fn.bufwinid(buffer)
  if shown or window == -1 then
    return shown
  end
  local attached = client.of(buffer)
  local encoding = attached and attached.offset_encoding or 'utf-16'
  return { position = vim.lsp.util.make_position_params(window, encoding --[[@as lsp.PositionEncodingKind]]).position }
end

---@return string[]
local function command_names()
  return vim.tbl_map(function(command)
    return command.name
  end, status.commands(model_buffer()))
end

---Makes a subcommand act on the model's command of that name, or else on the one under the cursor.
---@param action fun(buffer: integer, subject: temper.Subject)
---@return fun(buffer: integer, name: string)
local function on_command(action)
  return function(buffer, name)
    if name == '' then
      local subject = subject_at_cursor(buffer)
      if subject then
        return action(buffer, subject)
      end
      return client.warn('the model is in no window, so name a command')
    end
    for _, command in ipairs(status.commands(buffer)) do
      if command.name == name then
        return action(buffer, { id = command.id })
      end
    end
    client.warn('this buffer has no command named ' .. name)
  end
end

---@param command string
---@return fun(buffer: integer, name: string)
local function sender(command)
  return on_command(function(buffer, subject)
    client.execute(buffer, command, subject)
  end)
end

---@class temper.Subcommand
---@field run fun(buffer: integer, argument: string)
---@field choices? fun(): string[] what its argument completes to; without this, it takes none

---@type table<string, temper.Subcommand>
local subcommands = {
  run = { run = sender('temper.run'), choices = command_names },
  runall = {
    run = function(buffer)
      client.execute(buffer, 'temper.runAll', {})
    end,
  },
  cancel = {
    run = function(buffer, name)
      if name == '' then
        client.execute(buffer, 'temper.cancel', {})
      else
        sender('temper.cancel')(buffer, name)
      end
    end,
    choices = command_names,
  },
  certify = { run = sender('temper.certify'), choices = command_names },
  trace = { run = on_command(trace.open), choices = command_names },
  view = { run = sender('temper.showInstance'), choices = command_names },
  next = {
    run = function(_, kind)
      explore.next(kind)
    end,
    choices = function()
      return KINDS
    end,
  },
  previous = { run = explore.previous },
  event = { run = explore.event },
  count = { run = explore.count },
  test = { run = explore.test },
  eval = {
    run = function(_, expression)
      trace.evaluate(expression)
    end,
    choices = function()
      return {}
    end,
  },
  translate = { run = translation.open },
  parser = { run = parser.install },
}

---@return string[]
local function subcommand_names()
  local names = vim.tbl_keys(subcommands)
  table.sort(names)
  return names
end

---@param text string what follows :Temper
function M.dispatch(text)
  local name, argument = vim.trim(text):match('^(%S*)%s*(.*)$')
  local subcommand = subcommands[name]
  if not subcommand then
    client.warn(('no subcommand %s; there are %s'):format(name, table.concat(subcommand_names(), ', ')))
  elseif argument ~= '' and not subcommand.choices then
    client.warn(name .. ' takes no argument')
  else
    subcommand.run(model_buffer(), argument)
  end
end

---@param lead string the word being typed
---@param line string the command line up to the cursor
---@return string[]
function M.complete(lead, line)
  local name = line:match('T%a*%s+(%S+)%s')
  local choices = not name and subcommand_names or subcommands[name] and subcommands[name].choices
  return vim.tbl_filter(function(choice)
    return vim.startswith(choice, lead)
  end, choices and choices() or {})
end

return M
