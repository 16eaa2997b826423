/**
 * Protected resources: the parts of an application that third parties may call.
 */
@NullMarked
package dev.authstarter.resource.internal;

import org.jspecify.annotations.NullMarked;
