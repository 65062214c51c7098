if vim.b.did_ftplugin then
  return
end
vim.b.did_ftplugin = 1

vim.cmd([[
  setlocal commentstring=//\ %s comments=s1:/*,mb:*,ex:*/,://,:-- suffixesadd=.als,.ele
  setlocal formatoptions-=t formatoptions+=croql
]])
vim.b.undo_ftplugin = 'setlocal commentstring< comments< suffixesadd< formatoptions<'
  .. ' | call luaeval("require(_A).stop()", "temper.parser")'

-- A key of the user's own stays theirs.
if not vim.g.no_plugin_maps and not vim.g.no_alloy_maps then
  for key, action in pairs({ ['<LocalLeader>r'] = '<Plug>(temper-run)', ['<LocalLeader>t'] = '<Plug>(temper-trace)' }) do
    if vim.fn.maparg(key, 'n') == '' and vim.fn.hasmapto(action, 'n') == 0 then
      vim.keymap.set('n', key, action, { buffer = true, remap = true })
      vim.b.undo_ftplugin = vim.b.undo_ftplugin .. (' | silent! execute "nunmap <buffer> %s"'):format(key)
    end
  end
end

if vim.lsp.semantic_tokens then
  vim.api.nvim_set_hl(0, '@lsp.mod.mutable.alloy', { default = true, italic = true })
  vim.api.nvim_set_hl(0, '@lsp.mod.temporal.alloy', { default = true, link = 'Special' })
end

require('temper.parser').start(vim.api.nvim_get_current_buf())
