/** Files on any Hadoop file system, and the errors that a person is meant to read. */
@NullMarked
package org.fixedgrid.io;

import org.jspecify.annotations.NullMarked;
