/**
 * Sessions in the OpenAPI document that springdoc writes.
 */
@NullMarked
package dev.authstarter.openapi.internal;

import org.jspecify.annotations.NullMarked;
