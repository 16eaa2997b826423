package dev.authstarter.signin.internal;

import dev.authstarter.signin.SignInResult;

/** The handler's refusal. */
public record Rejection(String reason) implements SignInResult {
}
