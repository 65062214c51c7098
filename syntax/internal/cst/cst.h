#include "../../grammar/src/tree_sitter/parser.h"

typedef struct {
  uint32_t first, end; // the tokens covered
  uint32_t next;       // the index after the node's descendants
  TSSymbol symbol;
} FlatNode;

typedef struct {
  enum { STEP_ERROR, STEP_SHIFT, STEP_REDUCE, STEP_ACCEPT } kind;
  TSStateId state; // shifted to
  TSSymbol symbol; // reduced to
  uint8_t count;   // reduced from
} Step;

void cst_edit(const void *root, uint32_t start, uint32_t old_end, uint32_t new_end);
uint32_t cst_size(const void *root);
void cst_flatten(const void *root, FlatNode *nodes);
uint16_t cst_lookup(const TSLanguage *language, TSStateId state, TSSymbol symbol);
Step cst_step(const TSLanguage *language, TSStateId state, TSSymbol symbol);
void cst_count_blocks(void);
long cst_blocks(void);
