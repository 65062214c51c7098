" Highlighting for when the tree-sitter parser is not built.
if exists('b:current_syntax') || luaeval('require("temper.parser").active()')
  finish
endif

syntax iskeyword @,48-57,_,192-255,$
syntax sync fromstart

syntax keyword alloyImport module open as
syntax keyword alloyKeyword for but expect extends let all
syntax keyword alloyKeyword sig enum nextgroup=alloyTypeName skipwhite
syntax keyword alloyKeyword pred fun fact assert run check nextgroup=alloyParagraphName skipwhite
syntax keyword alloyModifier abstract private var disj exactly set seq no some lone one
syntax keyword alloyConditional implies else
syntax keyword alloyOperator and or iff not in int sum
syntax keyword alloyTemporal always eventually after before historically once until releases since triggered
syntax keyword alloyType univ Int String
syntax keyword alloyConstant none iden this steps

syntax match alloyTypeName /\<\K\k*\%(\s*,\s*\K\k*\)*/ contained
syntax match alloyParagraphName /\<\K\k*/ contained
syntax match alloyNumber /\<\%(0x\x\+\|0b[01]\+\|\d\+\)\>/
syntax match alloySign /[-+&|=<>!#~^*;@]\|<:\|:>/

" A letter is a temporal operator only if a formula follows it and no word that wants a name precedes it.
syntax match alloyTemporal /\%(\<\%(extends\|in\|but\|\d\+\)\s\+\|[:.]\s*\)\@12<!\<[XGFUR]\>\ze\s*\%([({#~^*@]\|!=\@!\|\%(\%(in\|and\|or\|implies\|iff\|else\|extends\)\>\)\@!\<\k\)/
" Defined later, a declared name wins over a letter.
syntax match alloyTypeName /\<[XGFUR]\>/ contained

syntax region alloyString start=/\k\@1<!"/ skip=/\\./ end=/"/ oneline
syntax keyword alloyTodo TODO FIXME XXX contained
syntax match alloyComment /\%(\/\/\|--\).*/ contains=alloyTodo,@Spell
syntax region alloyComment start=/\/\*/ end=/\*\// contains=alloyTodo,@Spell

highlight default link alloyImport Include
highlight default link alloyKeyword Keyword
highlight default link alloyModifier StorageClass
highlight default link alloyConditional Conditional
highlight default link alloyOperator Keyword
highlight default link alloySign Operator
highlight default link alloyTemporal Special
highlight default link alloyType Type
highlight default link alloyTypeName Type
highlight default link alloyParagraphName Function
highlight default link alloyConstant Constant
highlight default link alloyNumber Number
highlight default link alloyString String
highlight default link alloyTodo Todo
highlight default link alloyComment Comment

let b:current_syntax = 'alloy'
