package dev.authstarter.signin.internal;

import dev.authstarter.signin.Outcome;

/** The outcome of a step that has been passed. */
public enum Proceed implements Outcome {

	INSTANCE

}
