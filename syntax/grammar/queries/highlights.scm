; Later patterns win, as in Neovim.

(name) @variable
(primed_name) @variable
(label) @label
(constant) @constant.builtin
(number) @number
(string) @string
(comment) @comment

((constant) @type.builtin
  (#any-of? @type.builtin "univ" "Int" "String" "seq/Int"))

((constant) @variable.builtin
  (#eq? @variable.builtin "this"))

(module name: (name) @module)
(open path: (name) @module)
(open alias: (name) @module)
(signature name: (name) @type)
(parents (name) @type)
(scope (name) @type)
(enum name: (name) @type)
(enum member: (name) @constant)
(fields (_ name: (_) @variable.member))
(parameters (_ name: (_) @variable.parameter))
(predicate receiver: (name) @type)
(function receiver: (name) @type)
(predicate name: (name) @function)
(function name: (name) @function)
(macro name: (name) @function.macro)
(fact name: (name) @label)
(assertion name: (name) @label)
(command (name) @function.call)
(box target: (name) @function.call)

["module" "open" "as"] @keyword.import
["sig" "enum"] @keyword.type
["pred" "fun"] @keyword.function
["fact" "assert" "run" "check" "for" "but" "expect" "extends" "let" "all" (quantifier)] @keyword
["abstract" "private" "var" "disj" "exactly" "set" "seq" "no" "some" "lone" "one" (arrow_multiplicity)] @keyword.modifier
["implies" "else"] @keyword.conditional

[
  "and" "or" "iff" "not" "in" "int" "sum" (negation)
  "always" "eventually" "after" "before" "historically" "once"
  "until" "releases" "since" "triggered" (prefix_letter) (infix_letter)
] @keyword.operator

[
  ";" "||" "<=>" "=>" "&&" "!" "=" "<" ">" "<=" "=<" ">=" "<<" ">>" ">>>" "+" "-" "#" "++" "&" "->"
  "<:" ":>" "~" "^" "*" "'" "’" "‘" "@" ".." "fun/add" "fun/sub" "fun/mul" "fun/div" "fun/rem"
] @operator

["." "::" "," ":" "|"] @punctuation.delimiter
["{" "}" "(" ")" "[" "]"] @punctuation.bracket
