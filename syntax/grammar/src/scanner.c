// The tokens that only what follows them can tell from a name or a keyword.
#include "tree_sitter/parser.h"

#include <string.h>

enum {
  QUANTIFIER,
  NEGATION,
  ARROW_MULTIPLICITY,
  PREFIX_LETTER,
  INFIX_LETTER,
  LABEL,
  PRIMED_NAME,
  BOUND_START,
  RECOVERING,
};

// Long enough for every keyword; longer words are cut short.
typedef struct {
  char text[16];
  bool primed;
} Word;

static bool is_prime(int32_t c) { return c == '\'' || c == 0x2018 || c == 0x2019; }

static bool in_word(int32_t c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_' ||
         c == '$' || c == '"' || c > 0x7F || is_prime(c);
}

static bool among(int32_t c, const char *set) { return c > 0 && c < 0x80 && strchr(set, c); }

static void pass(TSLexer *lexer, const char *set, bool skip) {
  while (among(lexer->lookahead, set)) lexer->advance(lexer, skip);
}

static bool take(TSLexer *lexer, int32_t c) {
  if (lexer->lookahead != c) return false;
  lexer->advance(lexer, false);
  return true;
}

static const char SPACE[] = " \t\r\n\f";

static Word read_word(TSLexer *lexer) {
  Word word = {{0}, false};
  for (size_t n = 0; in_word(lexer->lookahead); lexer->advance(lexer, false)) {
    word.primed |= is_prime(lexer->lookahead);
    if (n + 1 < sizeof word.text) word.text[n++] = lexer->lookahead < 0x80 ? (char)lexer->lookahead : '?';
  }
  return word;
}

// one_of takes words that each end in a space.
static bool one_of(Word word, const char *words) {
  size_t length = strlen(word.text);
  for (; *words; words = strchr(words, ' ') + 1) {
    if (strncmp(words, word.text, length) == 0 && words[length] == ' ') return true;
  }
  return false;
}

static bool declaration_follows(TSLexer *lexer) {
  for (;;) {
    Word word = read_word(lexer);
    pass(lexer, SPACE, false);
    if (!word.text[0]) return false;
    if (one_of(word, "disj private ") || take(lexer, ',')) {
      pass(lexer, SPACE, false);
      continue;
    }
    return take(lexer, ':') && !among(lexer->lookahead, ">:");
  }
}

static bool comparison_follows(TSLexer *lexer) {
  return among(lexer->lookahead, "=<>") || one_of(read_word(lexer), "in ");
}

static bool formula_follows(TSLexer *lexer) {
  if (take(lexer, '!')) return lexer->lookahead != '=';
  if (among(lexer->lookahead, "({#~^*@")) return true;
  Word word = read_word(lexer);
  return word.text[0] && !one_of(word, "in and or implies iff else until releases since triggered ");
}

static bool command_follows(TSLexer *lexer) {
  if (!take(lexer, ':')) return false;
  pass(lexer, SPACE, false);
  return one_of(read_word(lexer), "run check ");
}

static bool found(TSLexer *lexer, TSSymbol symbol, bool matches) {
  lexer->result_symbol = symbol;
  return matches;
}

bool tree_sitter_alloy_external_scanner_scan(void *state, TSLexer *lexer, const bool *valid) {
  if (valid[RECOVERING]) return false;
  pass(lexer, SPACE, true);
  Word word = take(lexer, '!') ? (Word){"not", false} : read_word(lexer);
  if (!word.text[0]) return false;
  lexer->mark_end(lexer);
  pass(lexer, " \t", false);
  bool ends_line = among(lexer->lookahead, "\r\n");
  pass(lexer, SPACE, false);

  if (valid[LABEL] && lexer->lookahead == ':') return found(lexer, LABEL, command_follows(lexer));
  if (word.primed) {
    bool declared = !valid[QUANTIFIER] || among(lexer->lookahead, ",:");
    return found(lexer, PRIMED_NAME, valid[PRIMED_NAME] && declared);
  }
  if (valid[NEGATION] && one_of(word, "not ")) return found(lexer, NEGATION, comparison_follows(lexer));
  if (valid[ARROW_MULTIPLICITY] && one_of(word, "set some lone one ") && take(lexer, '-')) {
    return found(lexer, ARROW_MULTIPLICITY, lexer->lookahead == '>');
  }
  if (valid[QUANTIFIER] && !valid[BOUND_START] && one_of(word, "no some lone one sum ")) {
    return found(lexer, QUANTIFIER, declaration_follows(lexer));
  }
  if (ends_line || valid[BOUND_START]) return false;
  if (valid[PREFIX_LETTER] && one_of(word, "X G F ")) return found(lexer, PREFIX_LETTER, formula_follows(lexer));
  if (valid[INFIX_LETTER] && one_of(word, "U R ")) return found(lexer, INFIX_LETTER, formula_follows(lexer));
  return false;
}

void *tree_sitter_alloy_external_scanner_create(void) { return NULL; }
void tree_sitter_alloy_external_scanner_destroy(void *state) {}
unsigned tree_sitter_alloy_external_scanner_serialize(void *state, char *buffer) { return 0; }
void tree_sitter_alloy_external_scanner_deserialize(void *state, const char *buffer, unsigned length) {}
