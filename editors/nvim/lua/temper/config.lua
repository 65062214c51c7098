-- The LSP configuration, and starting the server where Neovim has no vim.lsp.enable.
local client = require('temper.client')

local M = {}

---Any other field of Neovim's client configuration is passed on.
---@class temper.Config
---@field cmd? string[]
---@field filetypes? string[]
---@field settings? table
---@field root_dir? string

---What setup() has enabled, before Neovim 0.11.
---@type temper.Config?
local enabled

---@return table
function M.defaults()
  return {
    cmd = { 'temper', 'lsp' },
    filetypes = { 'alloy' },
    root_markers = { '.git' },
    capabilities = { experimental = { temperStatus = true }, workspace = { configuration = true } },
    settings = { temper = { inlayHints = { verdicts = false } } }, -- the lens has the verdict, on the same line
    handlers = {
      ['temper/status'] = function(_, status, context)
        require('temper.virtual_text').adapt(context.client_id)
        require('temper.status').receive(status)
      end,
    },
    commands = {
      ['temper.showInstance'] = function(lens, context)
        require('temper.trace').open(context.bufnr, lens.arguments[1])
      end,
    },
  }
end

---The configuration in force, or nil if the server is not enabled.
---@return temper.Config?
function M.current()
  if not vim.lsp.enable then
    return enabled
  end
  if not vim.lsp.is_enabled or vim.lsp.is_enabled(client.name) then
    return vim.lsp.config[client.name] --[[@as temper.Config]]
  end
end

---@param buffer integer
---@return string?
local function repository_of(buffer)
  local folder = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(buffer), ':h')
  while vim.fn.getftype(folder .. '/.git') == '' do
    local parent = vim.fn.fnamemodify(folder, ':h')
    if parent == folder then
      return nil
    end
    folder = parent
  end
  return folder
end

---The ids of the clients started, by root. Neovim 0.7 lists none until it is initialised.
---@type table<string, integer?>
local started = {}

---An older Neovim leaves the lenses of a server that has gone, and so its verdicts, on the screen.
---@param id integer
local function erase_lenses(id)
  local namespace = vim.api.nvim_get_namespaces()['vim_lsp_codelens:' .. id]
  for _, buffer in ipairs(namespace and vim.api.nvim_list_bufs() or {}) do
    vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  end
end

---@param config table
---@param root string?
---@return integer?
local function client_for(config, root)
  local id = started[root or '']
  local running = id and vim.lsp.get_client_by_id(id) --[[@as any]]
  if running and not running.is_stopped() then
    return id
  end
  if vim.fn.executable(config.cmd[1]) == 0 then
    client.warn(('cannot run %s; see :checkhealth temper'):format(config.cmd[1]))
    return nil
  end
  id = vim.lsp.start_client(vim.tbl_extend('force', config, {
    name = client.name,
    root_dir = root,
    on_exit = function(code, signal, gone)
      vim.schedule_wrap(erase_lenses)(gone)
      if config.on_exit then
        config.on_exit(code, signal, gone)
      end
    end,
    capabilities = vim.tbl_deep_extend('force', vim.lsp.protocol.make_client_capabilities(), config.capabilities),
  }))
  started[root or ''] = id
  return id
end

---@param config table
---@param buffer integer
local function attach(config, buffer)
  local is_file = vim.bo[buffer].buftype == '' and vim.api.nvim_buf_get_name(buffer) ~= ''
  if is_file and vim.tbl_contains(config.filetypes, vim.bo[buffer].filetype) then
    local id = client_for(config, config.root_dir or repository_of(buffer))
    if id then
      vim.lsp.buf_attach_client(buffer, id)
    end
  end
end

---@param options temper.Config
function M.enable(options)
  if vim.lsp.enable then
    vim.lsp.config(client.name, options --[[@as vim.lsp.Config]])
    vim.lsp.enable(client.name)
    return
  end
  local config = vim.tbl_deep_extend('force', M.defaults(), options)
  config.cmd, config.filetypes = options.cmd or config.cmd, options.filetypes or config.filetypes
  enabled = config
  vim.api.nvim_create_autocmd('FileType', {
    group = vim.api.nvim_create_augroup('temper', {}),
    callback = function(event)
      attach(config, event.buf)
    end,
  })
  for _, buffer in ipairs(vim.tbl_filter(vim.api.nvim_buf_is_loaded, vim.api.nvim_list_bufs())) do
    attach(config, buffer)
  end
end

return M
