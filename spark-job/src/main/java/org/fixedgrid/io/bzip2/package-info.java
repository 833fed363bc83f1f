/** A bzip2 decoder. It is our own because those to be had take over twice as long. */
@NullMarked
package org.fixedgrid.io.bzip2;

import org.jspecify.annotations.NullMarked;
