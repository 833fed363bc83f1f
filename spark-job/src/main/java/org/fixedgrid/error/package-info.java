/** The failures that a person is meant to read, each with its exit code. */
@NullMarked
package org.fixedgrid.error;

import org.jspecify.annotations.NullMarked;
