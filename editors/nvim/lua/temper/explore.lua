-- Ways from the instance in the trace split to others, and to a test.
local client = require('temper.client')
local shown = require('temper.trace')

local M = {}

---Shows a new instance, which differs as `kind` says. With no kind, those already seen come first.
M.next = shown.on_trace(function(trace, kind)
  if kind == '' and trace.instance.number < trace.instance.count then
    return shown.fetch(trace, 'temper.select', { number = trace.instance.number + 1 }, 1)
  end
  shown.fetch(trace, 'temper.next', { kind = kind ~= '' and kind or 'instance' }, kind == 'step' and trace.state + 1 or 1)
end)

M.previous = shown.on_trace(function(trace)
  if trace.instance.number == 1 then
    return client.warn('this is the first instance')
  end
  shown.fetch(trace, 'temper.select', { number = trace.instance.number - 1 }, 1)
end)

---Lists the events that can happen in the state shown, and takes the chosen one.
M.event = shown.on_trace(function(trace)
  local view, state = trace.instance.view, trace.state
  ---@param found {events: string[], complete: boolean}
  local function offer(found)
    if #found.events == 0 then
      return client.warn(found.complete and 'no event can happen in this state' or 'found no event in the time allowed')
    end
    local prompt = found.complete and 'Events that can happen next:' or 'Some of the events that can happen next:'
    vim.ui.select(found.events, { prompt = prompt }, function(event)
      if event and (trace.state ~= state or not vim.deep_equal(trace.instance.view, view)) then
        client.warn('those were the events of another state')
      elseif event then
        shown.fetch(trace, 'temper.next', { kind = 'event', event = event }, state + 1)
      end
    end)
  end
  shown.ask(trace, 'temper.events', {}, offer)
end)

M.count = shown.on_trace(function(trace)
  shown.ask(trace, 'temper.count', {}, function(result)
    trace.total = not trace.stale and result.text or nil
    shown.draw(trace)
  end)
end)

M.test = shown.on_trace(function(trace)
  shown.ask(trace, 'temper.test', { apply = true }, function()
    vim.notify('Temper: added a `run` to the model')
  end)
end)

return M
