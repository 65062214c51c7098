-- Lays out one state of an instance as highlighted lines.
local M = {}

---@class temper.Relation
---@field name string
---@field tuples string[][]

---@class temper.State
---@field name string
---@field event? string the step that leaves this state
---@field relations temper.Relation[]
---@field functions? temper.Relation[]
---@field variables? temper.Relation[]

---@class temper.View
---@field time 'none'|'ordering'|'trace'|'steps'
---@field variables temper.Relation[]
---@field fixed temper.Relation[]
---@field functions? temper.Relation[]
---@field states temper.State[]
---@field loop? integer counted from 0
---@field notes? string[]

---@class temper.Instance
---@field id string
---@field title string
---@field headline string
---@field text string
---@field view temper.View
---@field number integer its place among those seen, from 1
---@field count integer how many have been seen
---@field offers string[] the kinds of next instance that apply to the model

---@class temper.Watch
---@field expression string
---@field value string

---What the trace split shows.
---@class temper.Scene
---@field instance temper.Instance
---@field state integer counted from 1
---@field looped? boolean whether the state was reached from the last one
---@field whole? boolean whether to show all the states at once
---@field stale? string why the instance no longer holds
---@field total? string how many instances there are, once that is asked
---@field watches temper.Watch[]

---@alias temper.Line [string, string?][] pieces of text, each with its highlight group

---The key for each kind of next instance.
---@type table<string, string?>
local OFFERS = { configuration = 'c configuration', initial = 'f first state', trace = 't trace', step = 's step', event = 'e event' }

---@param view temper.View
---@return integer? state where the loop returns, counted from 1
function M.loop(view)
  return type(view.loop) == 'number' and view.loop + 1 or nil
end

---@param relation temper.Relation
---@return string[]
local function tuples(relation)
  return vim.tbl_map(function(tuple)
    return table.concat(tuple, '->')
  end, relation.tuples)
end

---@param items string[]
---@return table<string, true?>
local function set_of(items)
  local set = {}
  for _, item in ipairs(items) do
    set[item] = true
  end
  return set
end

---@param lines temper.Line[]
---@param text string
---@param group? string
local function add_text(lines, text, group)
  for _, line in ipairs(vim.split(text, '\r?\n')) do
    table.insert(lines, { { line, group } })
  end
end

---@param view temper.View
---@param current integer
---@return temper.Line
local function timeline(view, current)
  local line = {}
  for i, state in ipairs(view.states) do
    table.insert(line, { i > 1 and ' → ' or '' })
    table.insert(line, i == current and { '[' .. state.name .. ']', 'TemperCurrent' } or { state.name })
  end
  local loop = M.loop(view)
  table.insert(line, { loop and ' → back to ' .. assert(view.states[loop]).name or ' (the trace ends)', 'TemperNote' })
  return line
end

---@param lines temper.Line[]
---@param relation temper.Relation
---@param before temper.Relation its value in the state before
local function add_changes(lines, relation, before)
  local new, old = tuples(relation), tuples(before)
  local is_new, is_old = set_of(new), set_of(old)
  table.insert(lines, { { '  ' }, { relation.name, 'TemperRelation' }, { #new == 0 and ' is empty' or '', 'TemperNote' } })
  for _, tuple in ipairs(new) do
    table.insert(lines, is_old[tuple] and { { '      ' .. tuple } } or { { '    + ' .. tuple, 'TemperAdded' } })
  end
  for _, tuple in ipairs(old) do
    if not is_new[tuple] then
      table.insert(lines, { { '    - ' .. tuple, 'TemperRemoved' } })
    end
  end
end

---@param lines temper.Line[]
---@param scene temper.Scene
local function add_state(lines, scene)
  local states = scene.instance.view.states
  local state, before = assert(states[scene.state]), states[scene.looped and #states or scene.state - 1]
  add_text(lines, '')
  add_text(lines, state.name .. (before and before.event and ', after ' .. before.event or ''), 'TemperHeading')
  for _, part in ipairs({ 'variables', 'relations', 'functions' }) do
    for i, relation in ipairs(state[part] or {}) do
      add_changes(lines, relation, ((before or state)[part] or {})[i] or relation)
    end
  end
end

---@param lines temper.Line[]
---@param heading string
---@param relations temper.Relation[]
---@param bare? boolean whether a single tuple goes without braces
local function add_values(lines, heading, relations, bare)
  if #relations > 0 then
    add_text(lines, '')
    add_text(lines, heading, 'TemperHeading')
  end
  for _, relation in ipairs(relations) do
    local format = bare and #relation.tuples == 1 and ' = %s' or ' = {%s}'
    local value = format:format(table.concat(tuples(relation), ', '))
    table.insert(lines, { { '  ' }, { relation.name, 'TemperRelation' }, { value } })
  end
end

---@param lines temper.Line[]
---@param scene temper.Scene
local function add_watches(lines, scene)
  if #scene.watches > 0 then
    local view = scene.instance.view
    local state = view.time ~= 'ordering' and view.states[scene.state] -- an ordering has no current state
    add_text(lines, '')
    add_text(lines, state and 'evaluated in ' .. state.name or 'evaluated', 'TemperHeading')
  end
  for _, watch in ipairs(scene.watches) do
    add_text(lines, '  ' .. watch.expression, 'TemperRelation')
    add_text(lines, '      ' .. watch.value:gsub('\n', '\n      '))
  end
end

---Names only the keys that apply to the model.
---@param lines temper.Line[]
---@param instance temper.Instance
local function add_keys(lines, instance)
  local stepping = #instance.view.states > 0 and 'l h step · a all states · ' or ''
  add_text(lines, '\n' .. stepping .. '= evaluate · T add as a test · o browser · q close', 'TemperNote')
  local keys = { 'n p next, previous', '# count' }
  for _, kind in ipairs(instance.offers) do
    keys[#keys + 1] = OFFERS[kind]
  end
  add_text(lines, table.concat(keys, ' · '), 'TemperNote')
end

---@param scene temper.Scene
---@return temper.Line[]
function M.lines(scene)
  local instance, view, lines = scene.instance, scene.instance.view, {}
  add_text(lines, instance.title .. ': ' .. instance.headline, 'TemperHeading')
  if instance.count > 1 or scene.total then
    local place = ('%d of %d seen'):format(instance.number, instance.count)
    add_text(lines, scene.total and place .. '; ' .. scene.total .. ' in all' or place, 'TemperNote')
  end
  if scene.stale then
    add_text(lines, 'Out of date. Now: ' .. scene.stale, 'TemperStale')
  end
  if scene.whole then
    add_text(lines, '\n' .. instance.text)
    add_watches(lines, scene)
  else
    if #view.states > 0 then
      table.insert(lines, timeline(view, scene.state))
    end
    add_values(lines, 'variables', view.variables, true)
    if #view.states > 0 then
      add_state(lines, scene)
    end
    add_watches(lines, scene)
    add_values(lines, #view.states > 0 and 'in every state' or 'relations', view.fixed)
    add_values(lines, 'functions', view.functions or {})
    for _, note in ipairs(view.notes or {}) do
      add_text(lines, '\nnote: ' .. note)
    end
  end
  add_keys(lines, instance)
  return lines
end

return M
