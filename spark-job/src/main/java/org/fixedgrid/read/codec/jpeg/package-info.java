/** The lossy JPEG of grey images, as LRIT segments use it. */
@NullMarked
package org.fixedgrid.read.codec.jpeg;

import org.jspecify.annotations.NullMarked;
