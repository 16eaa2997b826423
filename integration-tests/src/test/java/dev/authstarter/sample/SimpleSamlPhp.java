package dev.authstarter.sample;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

import com.microsoft.playwright.Page;
import dev.authstarter.support.Programs;
import dev.authstarter.support.servers.Server;

/** Debian's SimpleSAMLphp as an identity provider, on PHP's own web server. */
final class SimpleSamlPhp extends Server {

	private static final Path HOME = Path.of("/usr/share/simplesamlphp");

	private final Path php = Programs.require("php");

	private SimpleSamlPhp() {
		run(List.of(Programs.require("openssl").toString(), "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-days",
				"365", "-subj", "/CN=Initech", "-keyout", "idp.key", "-out", "idp.crt"));
		write("config.php",
				"""
						<?php $config = ['baseurlpath' => '%s/', 'certdir' => __DIR__, 'tempdir' => __DIR__, 'metadatadir' => __DIR__,
						'secretsalt' => 'salt', 'auth.adminpassword' => 'unused', 'enable.saml20-idp' => true, 'timezone' => 'UTC',
						'module.enable' => ['exampleauth' => true], 'logging.handler' => 'errorlog', 'session.cookie.secure' => false,
						'session.phpsession.savepath' => __DIR__, 'metadata.sources' => [['type' => 'flatfile']]];"""
					.formatted(url()));
		write("authsources.php",
				"""
						<?php $config = ['staff' => ['exampleauth:UserPass',
						'peter:secret' => ['uid' => ['p1'], 'mail' => ['peter@initech.example'], 'givenName' => ['Peter'], 'sn' => ['Gibbons']]]];""");
		write("saml20-idp-hosted.php",
				"""
						<?php $metadata['__DYNAMIC:1__'] = ['host' => '__DEFAULT__', 'auth' => 'staff', 'privatekey' => 'idp.key', 'certificate' => 'idp.crt'];""");
	}

	static SimpleSamlPhp launch() {
		Programs.assume(Files.isDirectory(HOME), "simplesamlphp is not installed");
		SimpleSamlPhp server = new SimpleSamlPhp();
		server.start();
		return server;
	}

	/** Another site than the application's {@code localhost}. */
	String url() {
		return "http://127.0.0.1:" + port();
	}

	String metadataUrl() {
		return url() + "/saml2/idp/metadata.php";
	}

	/**
	 * Registers a service provider with SimpleSAMLphp's own metadata parser.
	 * @param options entries of a PHP array
	 */
	void register(String metadata, String options) {
		write("sp.xml", metadata);
		write("saml20-sp-remote.php",
				"""
						<?php $sp = \\SimpleSAML\\Metadata\\SAMLParser::parseString(file_get_contents(__DIR__ . '/sp.xml'))->getMetadata20SP();
						$metadata[$sp['entityid']] = [%s] + $sp;"""
					.formatted(options));
	}

	static void signIn(Page page) {
		page.fill("#username", "peter");
		page.fill("#password", "secret");
		page.press("#password", "Enter");
	}

	@Override
	protected List<String> command() {
		return List.of("env", "SIMPLESAMLPHP_CONFIG_DIR=" + directory(), this.php.toString(), "-d", "opcache.enable=0",
				"-S", "127.0.0.1:" + port(), "-t", HOME.resolve("www").toString());
	}

	@Override
	protected String readyText() {
		return "started";
	}

}
