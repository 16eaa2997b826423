package dev.authstarter.internal.remote;

/** Another server gave no usable answer. The message holds no secret. */
public final class OutboundException extends RuntimeException {

	private final boolean rejected;

	public OutboundException(String message) {
		this(message, false);
	}

	private OutboundException(String message, boolean rejected) {
		super(message);
		this.rejected = rejected;
	}

	static OutboundException rejected(String message) {
		return new OutboundException(message, true);
	}

	/** Whether the call was given up because of other calls, which report the cause. */
	public boolean isRejected() {
		return this.rejected;
	}

}
