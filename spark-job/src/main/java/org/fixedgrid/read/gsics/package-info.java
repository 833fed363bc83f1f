/** The GSICS files that a user names, read on the driver before any scene. */
@NullMarked
package org.fixedgrid.read.gsics;

import org.jspecify.annotations.NullMarked;
