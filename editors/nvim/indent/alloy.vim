" Indents by brackets while typing. The server's formatter does the rest.
if exists('b:did_indent')
  finish
endif
let b:did_indent = 1

setlocal indentexpr=GetAlloyIndent() indentkeys=0},0),0],!^F,o,O
let b:undo_indent = 'setlocal indentexpr< indentkeys<'

function! GetAlloyIndent() abort
  let above = prevnonblank(v:lnum - 1)
  if above == 0
    return 0
  endif
  let line = getline(above)
  let opens = substitute(line, '\%(//\|--\).*', '', '') =~# '[{([]\s*$'
  let closes = getline(v:lnum) =~# '^\s*[})\]]'
  " The stars of a block comment stand one column in.
  let star = (line =~# '^\s*/\*' && line !~# '\*/') - (line =~# '^\s\+\*/')
  return max([0, indent(above) + (opens - closes) * shiftwidth() + star])
endfunction
