//! Meshwright's machine description, instruction table, assembler and image format.
