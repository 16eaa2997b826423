/** Writes responses: templates, texts and themes. */
@NullMarked
package dev.authstarter.web.internal.page;

import org.jspecify.annotations.NullMarked;
