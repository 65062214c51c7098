-- What the specs share: a test runner, and a user's hands and eyes.
local M = { root = vim.fn.fnamemodify(vim.env.TEMPER_TESTS, ':h:h:h') }

local notifications = {}
vim.notify = function(message)
  table.insert(notifications, message)
end

function M.test(name, body)
  notifications, vim.v.errmsg = {}, ''
  local ok, failure = xpcall(function()
    body()
    M.equal(vim.v.errmsg, '')
    M.equal(notifications, {})
  end, debug.traceback)
  io.stdout:write(ok and 'ok ' .. name or 'FAIL ' .. name .. '\n    ' .. failure:gsub('\n', '\n    '), '\n')
  vim.cmd('silent! tabonly | silent! only | silent! %bwipeout!')
end

function M.skip(name, reason)
  io.stdout:write('skip ', name, ': ', reason, '\n')
end

function M.equal(got, want)
  if not vim.deep_equal(got, want) then
    error(('got %s, want %s'):format(vim.inspect(got), vim.inspect(want)), 2)
  end
end

function M.contains(text, ...)
  for _, part in ipairs({ ... }) do
    if not text:find(part, 1, true) then
      error(('no %q in:\n%s'):format(part, text), 2)
    end
  end
end

-- Waits until the checks in body pass, and fails as they last did.
function M.eventually(body)
  local ok, result
  vim.wait(30 * 1000, function()
    ok, result = pcall(body)
    return ok
  end, 10)
  return ok and (result or true) or error(result, 2)
end

function M.notified(part)
  M.eventually(function()
    M.contains(table.concat(notifications, '\n'), part)
  end)
  notifications = {}
end

function M.edit(path)
  vim.cmd('edit ' .. vim.fn.fnameescape(path))
  return vim.api.nvim_get_current_buf()
end

function M.create(name, text)
  local path = vim.env.TEMPER_SCRATCH .. '/' .. name
  vim.fn.writefile(vim.split(text, '\n'), path)
  return M.edit(path)
end

function M.tunnel()
  return M.edit(M.root .. '/examples/tunnel.als')
end

function M.text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, false), '\n')
end

function M.shows(buffer, ...)
  local parts = { ... }
  M.eventually(function()
    M.contains(M.text(buffer), unpack(parts))
  end)
end

-- The row and column, from 0, at which some text first appears.
function M.find(text, buffer)
  for row, line in ipairs(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, false)) do
    local column = line:find(text, 1, true)
    if column then
      return row - 1, column - 1
    end
  end
  error('no ' .. text .. ' in the buffer', 2)
end

function M.go_to(text)
  local row, column = M.find(text)
  vim.api.nvim_win_set_cursor(0, { row + 1, column })
end

function M.type(keys)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(keys, true, false, true), 'tx', false)
end

-- Waits for the one diagnostic on a command's line to have this headline.
function M.verdict(command, headline)
  return M.eventually(function()
    local found = vim.diagnostic.get(0, { lnum = (M.find(command)) })
    M.equal(#found, 1)
    M.equal(found[1].message:sub(1, #headline), headline)
    return found[1]
  end)
end

-- The extmarks on the line of some text, in the namespaces whose names match.
function M.marks(text, namespace_pattern)
  local row, marks = M.find(text), {}
  for name, namespace in pairs(vim.api.nvim_get_namespaces()) do
    if name:find(namespace_pattern) then
      vim.list_extend(marks, vim.api.nvim_buf_get_extmarks(0, namespace, { row, 0 }, { row, -1 }, { details = true }))
    end
  end
  return marks
end

-- Waits for the code lenses drawn beside a command to say something.
function M.lenses(command, part)
  M.eventually(function()
    local drawn = ''
    for _, mark in ipairs(M.marks(command, 'codelens')) do
      for _, piece in ipairs(mark[4].virt_text) do
        drawn = drawn .. piece[1]
      end
    end
    M.contains(drawn, part)
  end)
end

-- Waits for a split to take the focus.
function M.split(name)
  M.eventually(function()
    M.equal(vim.api.nvim_buf_get_name(0), 'temper://' .. name)
  end)
  return vim.api.nvim_get_current_buf()
end

function M.health()
  vim.cmd('silent checkhealth temper')
  local text = M.text()
  vim.cmd('bwipeout!')
  return text
end

return M
