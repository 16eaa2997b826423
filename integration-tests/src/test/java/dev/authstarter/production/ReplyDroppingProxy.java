package dev.authstarter.production;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;

/** Stands before a server on loopback, and hangs up once in place of a reply. */
final class ReplyDroppingProxy implements AutoCloseable {

	private final ServerSocket listener = new ServerSocket(0, 0, InetAddress.getByName("127.0.0.1"));

	private final ExecutorService threads = Executors.newCachedThreadPool();

	private final AtomicReference<String> doomed = new AtomicReference<>();

	ReplyDroppingProxy(int serverPort) throws IOException {
		this.threads.submit(() -> {
			while (true) {
				Socket client = this.listener.accept();
				Socket server = new Socket("127.0.0.1", serverPort);
				this.threads.submit(() -> pass(client, server, false));
				this.threads.submit(() -> pass(server, client, true));
			}
		});
	}

	int port() {
		return this.listener.getLocalPort();
	}

	void loseReplyWith(String text) {
		this.doomed.set(text);
	}

	boolean hasLostIt() {
		return this.doomed.get() == null;
	}

	private Void pass(Socket from, Socket to, boolean replies) throws IOException {
		try (from; to) {
			byte[] buffer = new byte[65_536];
			int length = from.getInputStream().read(buffer);
			while (length > 0 && !(replies && loses(new String(buffer, 0, length, StandardCharsets.ISO_8859_1)))) {
				to.getOutputStream().write(buffer, 0, length);
				length = from.getInputStream().read(buffer);
			}
		}
		return null;
	}

	private boolean loses(String reply) {
		String text = this.doomed.get();
		return text != null && reply.contains(text) && this.doomed.compareAndSet(text, null);
	}

	@Override
	public void close() throws IOException {
		this.listener.close();
		this.threads.shutdown();
	}

}
