#include "cst.h"

// The part of tree-sitter's API that is used here. go-tree-sitter links the library in, but a
// package cannot include another module's headers.
typedef struct { uint32_t context[4]; const void *id, *tree; } TSNode;
typedef struct { const void *tree, *id; uint32_t context[3]; } TSTreeCursor;
typedef struct { uint32_t bytes[3]; struct { uint32_t row, column; } points[3]; } TSInputEdit;
void ts_tree_edit(void *tree, const TSInputEdit *);
uint32_t ts_node_descendant_count(TSNode);
TSSymbol ts_node_symbol(TSNode);
TSTreeCursor ts_tree_cursor_new(TSNode);
void ts_tree_cursor_delete(TSTreeCursor *);
TSNode ts_tree_cursor_current_node(const TSTreeCursor *);
bool ts_tree_cursor_goto_first_child(TSTreeCursor *);
bool ts_tree_cursor_goto_next_sibling(TSTreeCursor *);
bool ts_tree_cursor_goto_parent(TSTreeCursor *);
void ts_set_allocator(void *(*)(size_t), void *(*)(size_t, size_t), void *(*)(void *, size_t), void (*)(void *));

// Edits a tree of one line. go-tree-sitter's Tree.Edit passes the old end point as the new one,
// which corrupts the tree when more than 255 bytes are inserted.
void cst_edit(const void *root, uint32_t start, uint32_t old_end, uint32_t new_end) {
  TSInputEdit edit = {{start, old_end, new_end}, {{0, start}, {0, old_end}, {0, new_end}}};
  ts_tree_edit((void *)((const TSNode *)root)->tree, &edit);
}

uint32_t cst_size(const void *root) { return ts_node_descendant_count(*(const TSNode *)root); }

// Writes the nodes in preorder. Until a node is left, its `next` holds its parent's index.
void cst_flatten(const void *root, FlatNode *nodes) {
  TSTreeCursor cursor = ts_tree_cursor_new(*(const TSNode *)root);
  uint32_t count = 0, tokens = 0, parent = 0;
  for (;;) {
    uint32_t current = count++;
    nodes[current] = (FlatNode){tokens, 0, parent, ts_node_symbol(ts_tree_cursor_current_node(&cursor))};
    if (ts_tree_cursor_goto_first_child(&cursor)) {
      parent = current;
      continue;
    }
    tokens++;
    for (;;) {
      parent = nodes[current].next;
      nodes[current].next = count;
      nodes[current].end = tokens;
      if (ts_tree_cursor_goto_next_sibling(&cursor)) break;
      if (!ts_tree_cursor_goto_parent(&cursor)) {
        ts_tree_cursor_delete(&cursor);
        return;
      }
      current = parent;
    }
  }
}

// The parse table's entry: the next state for a rule, or the index of the actions for a token.
// A small state is a list of groups, each a value, a count, and the symbols that have the value.
uint16_t cst_lookup(const TSLanguage *language, TSStateId state, TSSymbol symbol) {
  if (state < language->large_state_count) return language->parse_table[state * language->symbol_count + symbol];
  const uint16_t *row = language->small_parse_table + language->small_parse_table_map[state - language->large_state_count];
  const uint16_t *group = row + 1;
  for (unsigned left = row[0]; left > 0; left--, group += 2 + group[1]) {
    for (unsigned i = 0; i < group[1]; i++) {
      if (group[2 + i] == symbol) return group[0];
    }
  }
  return 0;
}

Step cst_step(const TSLanguage *language, TSStateId state, TSSymbol symbol) {
  const TSParseActionEntry *actions = language->parse_actions + cst_lookup(language, state, symbol);
  for (unsigned i = 1; i <= actions->entry.count; i++) {
    TSParseAction a = actions[i].action;
    if (a.type == TSParseActionTypeShift && !a.shift.repetition) return (Step){STEP_SHIFT, .state = a.shift.state};
    if (a.type == TSParseActionTypeReduce) return (Step){STEP_REDUCE, .symbol = a.reduce.symbol, .count = a.reduce.child_count};
    if (a.type == TSParseActionTypeAccept) return (Step){STEP_ACCEPT};
  }
  return (Step){STEP_ERROR};
}

static long blocks;

static void *counted(void *block, long change) {
  if (!block) abort();
  __atomic_fetch_add(&blocks, change, __ATOMIC_RELAXED);
  return block;
}

static void *count_malloc(size_t size) { return counted(malloc(size ? size : 1), 1); }
static void *count_calloc(size_t n, size_t size) { return counted(calloc(n ? n : 1, size ? size : 1), 1); }

static void *count_realloc(void *block, size_t size) {
  long change = block == NULL;
  return counted(realloc(block, size ? size : 1), change);
}

static void count_free(void *block) {
  if (block) free(counted(block, -1));
}

void cst_count_blocks(void) { ts_set_allocator(count_malloc, count_calloc, count_realloc, count_free); }
long cst_blocks(void) { return __atomic_load_n(&blocks, __ATOMIC_RELAXED); }
