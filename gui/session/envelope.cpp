#include "gui/session/envelope.h"

#include <cmath>

#include "armlab/model.h"

namespace armlab::gui {

const std::vector<Envelopes::Block>& Envelopes::of(const Trace& trace, std::size_t column,
                                                   std::size_t block_rows) {
  Envelope& envelope = columns_[column];
  if (envelope.block_rows != block_rows) envelope = {.block_rows = block_rows};
  for (std::size_t& row = envelope.rows; row < trace.rows(); ++row) {
    if (row % block_rows == 0) envelope.blocks.push_back({unlimited, -unlimited, true});
    Block& block = envelope.blocks.back();
    const double value = trace.at(row, column);
    if (!std::isfinite(value)) continue;
    if (value < block.low) block = {value, block.high, false};
    if (value > block.high) block = {block.low, value, true};
  }
  return envelope.blocks;
}

}  // namespace armlab::gui
