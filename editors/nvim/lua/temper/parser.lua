-- Builds Temper's tree-sitter parser and highlights with it.
--
-- The parser and its queries are installed together, so an update of the plugin cannot set one against the other.
local client = require('temper.client')

local M = {}

local LANGUAGE = 'alloy'
local SOURCES = { 'src/parser.c', 'src/scanner.c' }
local QUERY = 'queries/highlights.scm'

local plugin = vim.fn.fnamemodify(vim.fn.resolve(debug.getinfo(1, 'S').source:sub(2)), ':p:h:h:h')
local home = vim.fn.stdpath('data') .. '/temper'
local library = home .. '/parser/' .. LANGUAGE .. '.so'
local stamp = home .. '/built-from'

---A release archive has the grammar inside the plugin, and a clone has it beside the server's source.
---@return string?
local function grammar()
  for _, folder in ipairs({ plugin .. '/grammar', plugin .. '/../../syntax/grammar' }) do
    if vim.fn.filereadable(folder .. '/' .. QUERY) == 1 then
      return folder
    end
  end
end

---@param folder string
---@return string
local function digest(folder)
  local parts = vim.tbl_map(function(name)
    return table.concat(vim.fn.readfile(folder .. '/' .. name), '\n')
  end, { QUERY, unpack(SOURCES) })
  return vim.fn.sha256(table.concat(parts))
end

---@return 'absent'|'outdated'|'current'
function M.state()
  if vim.fn.filereadable(stamp) == 0 or vim.fn.filereadable(library) == 0 then
    return 'absent'
  end
  local folder = grammar()
  return folder and vim.fn.readfile(stamp)[1] ~= digest(folder) and 'outdated' or 'current'
end

---@return string[]
function M.compiler()
  local words = vim.fn.split(vim.env.CC or '')
  return #words > 0 and words or { 'cc' }
end

---Whether tree-sitter highlights the current buffer.
---@return boolean
function M.active()
  return vim.treesitter.highlighter.active[vim.api.nvim_get_current_buf()] ~= nil
end

---Highlights a buffer with tree-sitter, if the parser is built.
---@param buffer integer
function M.start(buffer)
  if vim.fn.filereadable(library) == 0 or vim.treesitter.highlighter.active[buffer] then
    return
  end
  if not vim.tbl_contains(vim.api.nvim_list_runtime_paths(), home) then
    vim.o.runtimepath = vim.fn.escape(home, ',') .. ',' .. vim.o.runtimepath
  end
  local ok, failure = pcall(function()
    vim.treesitter.highlighter.new(assert(vim.treesitter.get_parser(buffer, LANGUAGE)))
  end)
  if not ok then
    client.warn('cannot load the parser; build it again with :Temper parser\n' .. tostring(failure))
  end
end

function M.stop()
  local highlighter = vim.treesitter.highlighter.active[vim.api.nvim_get_current_buf()]
  if highlighter then
    highlighter:destroy()
  end
end

---@param folder string
---@return string? failure
local function build(folder)
  local command = M.compiler()
  if vim.fn.executable(command[1]) == 0 then
    return ('cannot run the C compiler %s; install it, or name another in $CC'):format(command[1])
  end
  local queries = home .. '/queries/' .. LANGUAGE
  vim.fn.mkdir(queries, 'p')
  vim.fn.mkdir(home .. '/parser', 'p')
  -- Another Neovim may have the old library mapped, so it is replaced and never written to.
  local fresh = ('%s/building-%d.so'):format(home, vim.fn.getpid())
  vim.list_extend(command, { '-shared', '-fPIC', '-O1', '-I', folder .. '/src', '-o', fresh })
  for _, source in ipairs(SOURCES) do
    table.insert(command, folder .. '/' .. source)
  end
  local output = vim.fn.system(command)
  if vim.v.shell_error ~= 0 then
    return 'the parser did not compile:\n' .. output
  end
  if vim.fn.rename(fresh, library) ~= 0 then
    return 'cannot write ' .. library
  end
  vim.fn.writefile(vim.fn.readfile(folder .. '/' .. QUERY), queries .. '/highlights.scm')
  vim.fn.writefile({ digest(folder) }, stamp)
end

function M.install()
  local folder, rebuilding = grammar(), M.state() ~= 'absent'
  if not folder then
    return client.warn('the grammar is missing: use the plugin in a whole clone, or the one in a release archive')
  end
  local failure = build(folder)
  if failure then
    return client.warn(failure)
  end
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(buffer) and vim.bo[buffer].filetype == LANGUAGE then
      M.start(buffer)
    end
  end
  vim.notify('Temper: built ' .. library .. (rebuilding and '; restart Neovim to use it' or ''))
end

return M
