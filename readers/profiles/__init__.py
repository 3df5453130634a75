"""The profiles of beams whose file gives only numbers, from the evidence that fixes them."""
