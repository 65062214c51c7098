-- The split that steps through an instance, and follows its command's verdict.
local client = require('temper.client')
local render = require('temper.render')
local split = require('temper.split')
local status = require('temper.status')

local M = {}

local namespace = vim.api.nvim_create_namespace('temper.trace')

local GROUPS = {
  TemperHeading = 'Title',
  TemperCurrent = 'Search',
  TemperRelation = 'Identifier',
  TemperAdded = 'DiffAdd',
  TemperRemoved = 'DiffDelete',
  TemperNote = 'Comment',
  TemperStale = 'WarningMsg',
}

---@class temper.Trace: temper.Scene
---@field buffer integer
---@field source integer the model's buffer
---@field moves integer how often the user has gone to another instance
---@field seen? string the model's version and the verdict, when the instance was last asked for

---@type temper.Trace?
local opened

---@return temper.Trace?
local function current()
  return opened and split.exists(opened.buffer) and opened or nil
end

---In the trace split, the model's buffer and the command that is shown.
---@param buffer integer
---@return integer? source
---@return temper.Subject? subject
function M.origin(buffer)
  local trace = current()
  if trace and trace.buffer == buffer then
    return trace.source, { id = trace.instance.id }
  end
end

---@param trace temper.Trace
local function draw(trace)
  if trace ~= current() then
    return
  end
  local texts, marks = {}, {}
  for row, pieces in ipairs(render.lines(trace)) do
    local text = ''
    for _, piece in ipairs(pieces) do
      local start = #text
      text = text .. piece[1]:gsub('\n', '\\n')
      if piece[2] then
        table.insert(marks, { row - 1, start, { end_col = #text, hl_group = piece[2] } })
      end
    end
    texts[row] = text
  end
  vim.api.nvim_buf_clear_namespace(trace.buffer, namespace, 0, -1)
  split.fill(trace.buffer, texts)
  for _, mark in ipairs(marks) do
    vim.api.nvim_buf_set_extmark(trace.buffer, namespace, mark[1], mark[2], mark[3])
  end
end

---@param trace temper.Trace
---@param fields table
---@return table
local function argument(trace, fields)
  return vim.tbl_extend('error', { id = trace.instance.id, state = trace.state - 1 }, fields)
end

---Draws another state or instance, and evaluates the watched expressions there.
---@param trace temper.Trace
local function refresh(trace)
  local instance, state = trace.instance, trace.state
  for _, watch in ipairs(trace.watches) do
    local function show(value)
      if trace.instance == instance and trace.state == state then
        watch.value = value
        draw(trace)
      end
    end
    watch.value = '…'
    client.execute(trace.source, 'temper.evaluate', argument(trace, { expression = watch.expression }), function(result)
      show(result.text)
    end, show)
  end
  draw(trace)
end

---@param trace temper.Trace
---@param instance temper.Instance
---@param state integer
local function replace(trace, instance, state)
  trace.instance, trace.stale, trace.looped = instance, nil, false
  local loop = render.loop(instance.view)
  if loop and state == #instance.view.states + 1 then -- the step that was chosen closes the loop
    state, trace.looped = loop, true
  end
  trace.state = math.max(1, math.min(state, #instance.view.states))
  refresh(trace)
end

---@param action fun(trace: temper.Trace, ...: any)
---@return fun(...: any)
local function on_trace(action)
  return function(...)
    local trace = current()
    if trace then
      action(trace, ...)
    else
      client.warn('no trace is open; use :Temper trace')
    end
  end
end

local forward = on_trace(function(trace)
  local view = trace.instance.view
  for _ = 1, vim.v.count1 do
    if trace.state < #view.states then
      trace.state, trace.looped = trace.state + 1, false
    elseif render.loop(view) then
      trace.state, trace.looped = render.loop(view) --[[@as integer]], true
    end
  end
  trace.whole = false
  refresh(trace)
end)

local back = on_trace(function(trace)
  local from = trace.looped and #trace.instance.view.states + 1 or trace.state
  trace.state, trace.looped, trace.whole = math.max(1, from - vim.v.count1), false, false
  refresh(trace)
end)

M.on_trace, M.draw = on_trace, draw

---Sends a server command about the instance and the state that are shown.
---@param trace temper.Trace
---@param command string
---@param fields table
---@param on_result fun(result: any)
function M.ask(trace, command, fields, on_result)
  client.execute(trace.source, command, argument(trace, fields), on_result)
end

---Shows the instance that a server command returns.
---@param trace temper.Trace
---@param command string
---@param fields table
---@param state integer
function M.fetch(trace, command, fields, state)
  M.ask(trace, command, fields, function(instance)
    trace.moves = trace.moves + 1
    replace(trace, instance, state)
  end)
end

---Shows an expression's value in the current state, from now on. An empty one clears them all.
M.evaluate = on_trace(function(trace, expression)
  if expression == '' then
    trace.watches = {}
    return draw(trace)
  end
  client.execute(trace.source, 'temper.evaluate', argument(trace, { expression = expression }), function()
    table.insert(trace.watches, { expression = expression, value = '' })
    refresh(trace)
  end)
end)

local function ask_expression()
  vim.ui.input({ prompt = 'Evaluate: ' }, function(expression)
    if expression and vim.trim(expression) ~= '' then
      M.evaluate(vim.trim(expression))
    end
  end)
end

local toggle_whole = on_trace(function(trace)
  trace.whole = not trace.whole
  draw(trace)
end)

local browse = on_trace(function(trace)
  client.execute(trace.source, 'temper.showInstance', { id = trace.instance.id })
end)

---@type table<string, [function|string, string]>
local KEYS = {
  l = { forward, 'Next state' },
  ['<Right>'] = { forward, 'Next state' },
  h = { back, 'Previous state' },
  ['<Left>'] = { back, 'Previous state' },
  a = { toggle_whole, 'All states, or one' },
  n = { '<Cmd>Temper next<CR>', 'Next instance' },
  p = { '<Cmd>Temper previous<CR>', 'Previous instance' },
  i = { '<Cmd>Temper next instance<CR>', 'A new instance' },
  c = { '<Cmd>Temper next configuration<CR>', 'Another configuration' },
  f = { '<Cmd>Temper next initial<CR>', 'Another first state' },
  t = { '<Cmd>Temper next trace<CR>', 'Another trace in this configuration' },
  s = { '<Cmd>Temper next step<CR>', 'Another step from this state' },
  e = { '<Cmd>Temper event<CR>', 'Choose the event that leaves this state' },
  ['#'] = { '<Cmd>Temper count<CR>', 'Count the instances' },
  T = { '<Cmd>Temper test<CR>', 'Add this instance to the model as a test' },
  ['='] = { ask_expression, 'Evaluate' },
  o = { browse, 'Open in the browser' },
}

---@return integer buffer
local function create()
  for group, link in pairs(GROUPS) do
    vim.api.nvim_set_hl(0, group, { default = true, link = link })
  end
  local buffer = split.create('trace', 'tempertrace')
  for key, action in pairs(KEYS) do
    vim.keymap.set('n', key, action[1], { buffer = buffer, nowait = true, desc = action[2] })
  end
  return buffer
end

---@param source integer
---@param subject temper.Subject
function M.open(source, subject)
  client.execute(source, 'temper.instance', subject, function(instance)
    local before = current()
    local buffer = before and before.buffer or create()
    split.focus(buffer)
    opened = { buffer = buffer, source = source, instance = instance, state = 1, moves = 0, watches = {} }
    draw(opened)
  end)
end

---@param trace temper.Trace
local function reload(trace)
  local moves = trace.moves
  client.execute(trace.source, 'temper.instance', { id = trace.instance.id }, function(instance)
    if trace.moves ~= moves then
      return -- the answer is of an instance that the user has left
    elseif trace.stale or not vim.deep_equal(instance.view, trace.instance.view) then
      replace(trace, instance, math.min(trace.state, #instance.view.states))
    else
      trace.instance = instance -- its headline may say more
      refresh(trace)
    end
  end, function() end) -- a later edit has withdrawn it, and its status follows
end

status.listen(function(source, latest)
  local trace = current()
  if not trace or trace.source ~= source then
    return
  end
  local command = vim.tbl_filter(function(each)
    return each.id == trace.instance.id
  end, latest.commands)[1]
  if not command or not command.hasInstance then
    trace.stale, trace.total = command and command.headline or 'the command is gone', nil
    return draw(trace)
  end
  local seen = latest.version .. ' ' .. command.headline
  if trace.stale or trace.seen ~= seen then
    trace.seen = seen
    reload(trace)
  end
end)

return M
