// Alloy 4, 5 and 6, with the LTL letters X, G, F, U and R.
//
// The grammar is LR(1): the few tokens that need a longer look ahead come from src/scanner.c.
// Temper's error repair walks the parse table and relies on that, so declare no conflicts.

/** Operators, the loosest first. */
const LEVEL = Object.fromEntries(
  [
    "sequence", "binder", "or", "iff", "implies", "and", "until", "not", "compare", "shift", "union",
    "multiply", "count", "override", "intersect", "arrow", "domain", "range", "box", "join", "prime", "closure",
  ].map((name, i) => [name, i + 1]),
);

const WORD = /[\p{L}\p{Nl}\p{Sc}\p{Pc}][\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{Mn}\p{Mc}"]*/u;

/** @type {(rule: RuleOrLiteral, separator?: string) => Rule} */
const list = (rule, separator = ",") => seq(rule, repeat(seq(separator, rule)));

/** @type {(rule: RuleOrLiteral) => Rule} */
const bracketed = (rule) => choice(seq("[", optional(rule), "]"), seq("(", optional(rule), ")"));

module.exports = grammar({
  name: "alloy",
  word: ($) => $.name,
  extras: ($) => [/\s/, $.comment],
  externals: ($) => [
    $.quantifier, // no, some, lone, one or sum before declarations
    $.negation, // not or ! before a comparison
    $.arrow_multiplicity, // before ->
    $.prefix_letter,
    $.infix_letter,
    $.label,
    $.primed_name, // a classic name such as s', where it is declared
    $._bound_start, // never produced: tells the scanner that `one A, b: B` is no quantifier here
    $._recovering, // never produced: valid only during error recovery
  ],
  inline: ($) => [$._signature_name, $._declared, $._names, $._declaration, $._declarations, $._body],

  rules: {
    source_file: ($) =>
      repeat(
        choice($.module, $.open, $.signature, $.enum, $.fact, $.assertion, $.predicate, $.function, $.macro, $.commands),
      ),

    module: ($) =>
      seq("module", field("name", $.name), optional(seq("[", list(seq(optional("exactly"), $.name)), "]"))),
    open: ($) =>
      seq(
        optional("private"),
        "open",
        field("path", $.name),
        optional(seq("[", optional(list($._signature_name)), "]")),
        optional(seq("as", field("alias", $.name))),
      ),
    signature: ($) =>
      seq(
        repeat(choice("abstract", "private", "var", "lone", "one", "some")),
        "sig",
        list(field("name", $.name)),
        optional($.parents),
        $.fields,
        optional($.block),
      ),
    parents: ($) =>
      choice(seq("extends", $._signature_name), seq(choice("in", "="), list($._signature_name, "+"))),
    fields: ($) => seq("{", optional($._declarations), "}"),
    enum: ($) =>
      seq(optional("private"), "enum", field("name", $.name), "{", optional(list(field("member", $.name))), "}"),
    fact: ($) => seq("fact", optional(field("name", choice($.name, $.string))), $.block),
    assertion: ($) => seq("assert", optional(field("name", choice($.name, $.string))), $.block),
    predicate: ($) => seq(optional("private"), "pred", heading($), $.block),
    function: ($) => seq(optional("private"), "fun", heading($), ":", field("result", $._expression), $.block),
    parameters: ($) => bracketed($._declarations),
    macro: ($) =>
      seq(
        optional("private"),
        "let",
        field("name", $.name),
        optional(bracketed($._names)),
        choice($.block, seq("=", $._expression)),
      ),

    commands: ($) => list($.command, choice("=>", "implies")),
    command: ($) =>
      seq(
        optional(seq($.label, ":")),
        choice("run", "check"),
        optional($.name),
        choice($.name, $.block),
        optional(seq("for", choice(seq($.number, optional(seq("but", list($.scope)))), list($.scope)))),
        optional(seq("expect", $.number)),
      ),
    scope: ($) =>
      seq(
        optional("exactly"),
        $.number,
        optional(choice("..", seq(optional(seq("..", $.number)), ":", $.number), seq("..", $.number))),
        choice($._signature_name, "int", "seq"),
      ),

    _signature_name: ($) => choice($.name, $.constant),
    _declared: ($) => field("name", choice($.name, $.primed_name)),
    _names: ($) => list($._declared),
    _declaration: ($) => choice($.declaration, $.definition),
    _declarations: ($) =>
      choice(repeat1(","), seq(repeat(","), $._declaration, repeat(seq(repeat1(","), $._declaration)), repeat(","))),
    declaration: ($) =>
      seq(
        optional("var"),
        optional("private"),
        optional("disj"),
        $._names,
        ":",
        optional("disj"),
        optional($._bound_start),
        field("bound", $._expression),
      ),
    definition: ($) => seq(optional("private"), $._names, "=", field("bound", $._expression)),

    _expression: ($) =>
      choice(
        $.name, $.constant, $.raw_name, $.number, $.string, $.parenthesized, $.block, $.comprehension,
        $.prefix, $.primed, $.infix, $.if_else, $.box, $.quantified, $.let,
      ),
    constant: () =>
      choice("univ", "none", "iden", "this", "Int", "String", "steps", "seq/Int", "fun/min", "fun/max", "fun/next"),
    raw_name: ($) => seq("@", $.name),
    parenthesized: ($) => seq("(", $._expression, ")"),
    block: ($) => seq("{", repeat($._expression), "}"),
    comprehension: ($) => seq("{", list($.declaration), optional(choice(seq("|", $._expression), $.block)), "}"),
    quantified: ($) => prec.right(LEVEL.binder, seq(choice("all", $.quantifier), list($._declaration), $._body)),
    let: ($) => prec.right(LEVEL.binder, seq("let", list($.binding), $._body)),
    binding: ($) => seq($._declared, "=", $._expression),
    _body: ($) => choice(seq("|", $._expression), $.block),

    prefix: ($) => {
      /** @type {(level: number, ...operators: RuleOrLiteral[]) => Rule} */
      const before = (level, ...operators) =>
        prec.left(level, seq(field("operator", choice(...operators)), $._expression));
      return choice(
        before(LEVEL.not, "!", "not", "always", "eventually", "after", "before", "historically", "once", $.prefix_letter),
        before(LEVEL.compare, "no", "some", "lone", "one", "set", "seq"),
        before(LEVEL.count, "#", "int", "sum"),
        before(LEVEL.closure, "~", "^", "*"),
      );
    },
    primed: ($) => prec(LEVEL.prime, seq($._expression, choice("'", "‘", "’"))),
    infix: ($) => {
      /** @type {(...operators: RuleOrLiteral[]) => Rule} */
      const between = (...operators) =>
        seq($._expression, field("operator", operators.length > 1 ? choice(...operators) : operators[0]), $._expression);
      const comparison = choice("in", "=", "<", ">", "<=", "=<", ">=");
      const arrow = seq(optional($.arrow_multiplicity), "->", optional(choice($._arrow_end, $._bound_start)));
      return choice(
        prec.right(LEVEL.sequence, between(";")),
        prec.left(LEVEL.or, between("||", "or")),
        prec.left(LEVEL.iff, between("<=>", "iff")),
        prec.right(LEVEL.implies, between("=>", "implies")),
        prec.left(LEVEL.and, between("&&", "and")),
        prec.left(LEVEL.until, between("until", "releases", "since", "triggered", $.infix_letter)),
        prec.left(LEVEL.compare, between(seq(optional($.negation), comparison))),
        prec.left(LEVEL.shift, between("<<", ">>", ">>>")),
        prec.left(LEVEL.union, between("+", "-", "fun/add", "fun/sub")),
        prec.left(LEVEL.multiply, between("fun/mul", "fun/div", "fun/rem")),
        prec.left(LEVEL.override, between("++")),
        prec.left(LEVEL.intersect, between("&")),
        prec.right(LEVEL.arrow, between(arrow)),
        prec.left(LEVEL.domain, between("<:")),
        prec.left(LEVEL.range, between(":>")),
        prec.left(LEVEL.join, between(".", "::")),
      );
    },
    _arrow_end: ($) => prec.right(LEVEL.arrow, seq(choice("set", "some", "lone", "one"), optional($._bound_start))),
    if_else: ($) =>
      prec.right(LEVEL.implies, seq($._expression, choice("=>", "implies"), $._expression, "else", $._expression)),
    box: ($) =>
      prec(
        LEVEL.box,
        seq(field("target", choice($._expression, "disj", "int", "sum")), "[", optional(list($._expression)), "]"),
      ),

    name: () => token(list(WORD, "/")),
    number: () => /-?(0x[0-9A-Fa-f_]+|0b[01_]+|[0-9][0-9_]*)/,
    string: () => /"([^"\\\r\n]|\\.)*"/,
    comment: () => token(choice(/(\/\/|--)[^\r\n]*/, /\/\*[^*]*\*+([^/*][^*]*\*+)*\//)),
  },
});

/** @type {($: GrammarSymbols<string>) => Rule} */
function heading($) {
  return seq(optional(seq(field("receiver", $._signature_name), ".")), field("name", $.name), optional($.parameters));
}
