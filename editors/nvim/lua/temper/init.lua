-- The Neovim client of `temper lsp`. Only setup() is public; see :help temper.
--
-- config and client start and speak to the server, and status follows its verdicts, with virtual_text.
-- commands is :Temper. trace (drawn by render) and translation each fill a split,
-- and explore leads from one instance to another. parser builds and starts tree-sitter.
local config = require('temper.config')

local M = {}

---Starts the server for Alloy buffers.
---@param options? temper.Config laid over the defaults
function M.setup(options)
  config.enable(options or {})
end

return M
