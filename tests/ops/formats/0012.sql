BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0012');
CREATE TABLE announcements (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	webhook_key TEXT NOT NULL, 
	kind TEXT NOT NULL, 
	at DOUBLE NOT NULL, 
	due_at DOUBLE, 
	held BOOLEAN NOT NULL, 
	done BOOLEAN NOT NULL, 
	entry_id INTEGER, 
	beaten JSON NOT NULL, 
	tournament_id INTEGER, 
	contest_id INTEGER, 
	CONSTRAINT fk_announcements_webhook_key FOREIGN KEY(webhook_key) REFERENCES webhooks ("key"), 
	CONSTRAINT fk_announcements_entry_id FOREIGN KEY(entry_id) REFERENCES entries (id), 
	CONSTRAINT fk_announcements_tournament_id FOREIGN KEY(tournament_id) REFERENCES tournaments (id), 
	CONSTRAINT fk_announcements_contest_id FOREIGN KEY(contest_id) REFERENCES contests (id)
);
CREATE TABLE bests (
	task_id INTEGER NOT NULL, 
	metric TEXT NOT NULL, 
	player_id INTEGER NOT NULL, 
	entry_id INTEGER NOT NULL, 
	value BIGINT NOT NULL, 
	CONSTRAINT pk_bests PRIMARY KEY (task_id, metric, player_id), 
	CONSTRAINT fk_bests_entry_id FOREIGN KEY(entry_id) REFERENCES entries (id), 
	CONSTRAINT fk_bests_player_id FOREIGN KEY(player_id) REFERENCES players (id), 
	CONSTRAINT fk_bests_task_id FOREIGN KEY(task_id) REFERENCES tasks (id)
);
INSERT INTO "bests" VALUES(2,'size',2,8,1);
INSERT INTO "bests" VALUES(2,'steps',2,8,65536);
INSERT INTO "bests" VALUES(3,'size',2,9,4);
INSERT INTO "bests" VALUES(3,'steps',2,9,724020);
INSERT INTO "bests" VALUES(4,'size',2,10,6);
INSERT INTO "bests" VALUES(4,'steps',2,10,393216);
INSERT INTO "bests" VALUES(1,'score',2,11,40800);
CREATE TABLE contest_tasks (
	id INTEGER NOT NULL, 
	contest_id INTEGER NOT NULL, 
	league TEXT NOT NULL, 
	name TEXT NOT NULL, 
	title TEXT NOT NULL, 
	statement TEXT NOT NULL, 
	setup_id INTEGER NOT NULL, 
	solution TEXT, 
	written BOOLEAN NOT NULL, 
	CONSTRAINT pk_contest_tasks PRIMARY KEY (id), 
	CONSTRAINT fk_contest_tasks_contest_id FOREIGN KEY(contest_id) REFERENCES contests (id), 
	CONSTRAINT fk_contest_tasks_setup_id FOREIGN KEY(setup_id) REFERENCES setups (id), 
	CONSTRAINT uq_contest_tasks_contest_id_league_name UNIQUE (contest_id, league, name)
);
CREATE TABLE contests (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	status TEXT NOT NULL, 
	"plan" JSON NOT NULL, 
	starts_at DOUBLE, 
	ends_at DOUBLE, 
	frozen_at DOUBLE, 
	final_at DOUBLE, 
	tournament_id INTEGER, 
	opened BOOLEAN NOT NULL, 
	note TEXT NOT NULL, waits_for_host BOOLEAN DEFAULT 0 NOT NULL, served_at DOUBLE, lost_seconds DOUBLE DEFAULT '0' NOT NULL, finished_at DOUBLE, 
	CONSTRAINT pk_contests PRIMARY KEY (id), 
	CONSTRAINT ck_contests_status CHECK (status IN ('planned', 'running', 'judging', 'ended', 'final', 'finished')), 
	CONSTRAINT fk_contests_tournament_id FOREIGN KEY(tournament_id) REFERENCES tournaments (id), 
	CONSTRAINT uq_contests_name UNIQUE (name)
);
CREATE TABLE door (
	id INTEGER NOT NULL, 
	registration TEXT NOT NULL, 
	join_code TEXT NOT NULL, 
	configured TEXT NOT NULL, 
	host_key_sha256 TEXT, approval BOOLEAN DEFAULT 0 NOT NULL, approval_configured BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT pk_door PRIMARY KEY (id)
);
INSERT INTO "door" VALUES(1,'open','','','9ef1d1353f2fa5702318ac949a8577e8a39cae773dd3c2d7f86ae2044e82777b',0,0);
CREATE TABLE draft_texts (
	draft_id INTEGER NOT NULL, 
	revision INTEGER NOT NULL, 
	source TEXT NOT NULL, 
	stored_bytes INTEGER NOT NULL, 
	lines INTEGER NOT NULL, 
	saved_at DOUBLE NOT NULL, 
	CONSTRAINT pk_draft_texts PRIMARY KEY (draft_id, revision), 
	CONSTRAINT fk_draft_texts_draft_id FOREIGN KEY(draft_id) REFERENCES drafts (id)
);
CREATE TABLE drafts (
	id INTEGER NOT NULL, 
	player_id INTEGER NOT NULL, 
	"key" TEXT NOT NULL, 
	league TEXT NOT NULL, 
	task TEXT, 
	name TEXT NOT NULL, 
	revision INTEGER NOT NULL, 
	saved_at DOUBLE NOT NULL, 
	CONSTRAINT pk_drafts PRIMARY KEY (id), 
	CONSTRAINT fk_drafts_player_id FOREIGN KEY(player_id) REFERENCES players (id), 
	CONSTRAINT uq_drafts_player_id_key UNIQUE (player_id, "key")
);
CREATE TABLE duel_rows (
	entry_id INTEGER NOT NULL, 
	season_id INTEGER NOT NULL, 
	first_match INTEGER NOT NULL, 
	planned INTEGER NOT NULL, 
	unplayed INTEGER NOT NULL, 
	finished_at DOUBLE, 
	opponents BLOB NOT NULL, 
	tallies BLOB NOT NULL, 
	hashes BLOB NOT NULL, 
	CONSTRAINT pk_duel_rows PRIMARY KEY (entry_id), 
	CONSTRAINT fk_duel_rows_entry_id FOREIGN KEY(entry_id) REFERENCES entries (id), 
	CONSTRAINT fk_duel_rows_season_id FOREIGN KEY(season_id) REFERENCES seasons (id), 
	CONSTRAINT uq_duel_rows_first_match UNIQUE (first_match)
);
CREATE TABLE entrants (
	tournament_id INTEGER NOT NULL, 
	player_id INTEGER NOT NULL, 
	entry_id INTEGER NOT NULL, 
	seed INTEGER NOT NULL, 
	withdrawn BOOLEAN NOT NULL, 
	score DOUBLE NOT NULL, 
	wins INTEGER NOT NULL, 
	ties INTEGER NOT NULL, 
	losses INTEGER NOT NULL, 
	buchholz DOUBLE NOT NULL, 
	sonneborn_berger DOUBLE NOT NULL, 
	margin INTEGER NOT NULL, 
	out BOOLEAN NOT NULL, 
	place INTEGER, 
	CONSTRAINT pk_entrants PRIMARY KEY (tournament_id, player_id), 
	CONSTRAINT fk_entrants_entry_id FOREIGN KEY(entry_id) REFERENCES entries (id), 
	CONSTRAINT fk_entrants_player_id FOREIGN KEY(player_id) REFERENCES players (id), 
	CONSTRAINT fk_entrants_tournament_id FOREIGN KEY(tournament_id) REFERENCES tournaments (id), 
	CONSTRAINT uq_entrants_tournament_id_seed UNIQUE (tournament_id, seed)
);
INSERT INTO "entrants" VALUES(1,2,12,1,0,0.0,0,0,1,1.0,0.0,-2,0,2);
INSERT INTO "entrants" VALUES(1,3,13,2,0,1.0,1,0,0,0.0,0.0,2,0,1);
CREATE TABLE entries (
	id INTEGER NOT NULL, 
	player_id INTEGER NOT NULL, 
	"key" TEXT NOT NULL, 
	season_id INTEGER NOT NULL, 
	task_id INTEGER, 
	name TEXT NOT NULL, 
	author TEXT NOT NULL, 
	strategy TEXT NOT NULL, 
	source TEXT NOT NULL, 
	code BLOB NOT NULL, 
	size INTEGER NOT NULL, 
	public BOOLEAN NOT NULL, 
	submitted_at DOUBLE NOT NULL, 
	status TEXT NOT NULL, 
	turn INTEGER, 
	rank INTEGER, 
	score BIGINT, 
	age INTEGER, 
	metrics JSON NOT NULL, stored_bytes INTEGER DEFAULT '0' NOT NULL, sharing TEXT DEFAULT 'usual' NOT NULL, imported BOOLEAN DEFAULT 0 NOT NULL, hidden BOOLEAN DEFAULT 0 NOT NULL, carried BOOLEAN DEFAULT 0 NOT NULL, file_name TEXT, file_bytes BLOB, 
	CONSTRAINT pk_entries PRIMARY KEY (id), 
	CONSTRAINT ck_entries_status CHECK (status IN ('waiting', 'ranked', 'missed', 'fallen', 'aged', 'retired', 'passed', 'failed', 'entered', 'set_aside', 'removed')), 
	CONSTRAINT fk_entries_player_id FOREIGN KEY(player_id) REFERENCES players (id), 
	CONSTRAINT fk_entries_season_id FOREIGN KEY(season_id) REFERENCES seasons (id), 
	CONSTRAINT fk_entries_task_id FOREIGN KEY(task_id) REFERENCES tasks (id), 
	CONSTRAINT uq_entries_player_id_key UNIQUE (player_id, "key")
);
INSERT INTO "entries" VALUES(1,1,'5//5f3ecc65c85eb2364ede63dce9889464efc0317bd0f14fb6226f7febba5c5370',5,NULL,'Hermit','Corehill','Feeds on light and repairs its wall. It never divides.','# name: Hermit
# author: Corehill
# strategy: Feeds on light and repairs its wall. It never divides.

# The gene starts again whenever it reaches its end. A level 1 organelle
# reacts when it gets its own number back.
gene main
    environment mineral Ingest                              # Raw matter from the site.
    leaf1 leaf1 Input Output                                # Light and mineral make food.
    builder1 builder1 Input Output                          # Food makes material.
    wall 100 Output                                         # Material repairs the wall.
',X'0E0000002800000000000000100480013800000038000000100180013001800168000000680000001001800130018001300000006400000030018001',14,1,1.79888974744523262973e+09,'ranked',1,2,0,1,'{}',639,'usual',0,0,0,NULL,NULL);
INSERT INTO "entries" VALUES(2,1,'6//6425daa7869a6a9ecd45a7393419c4b76b625317bad6394d1a4f6ccd48056f82',6,NULL,'Wanderer','Corehill','A random walk: copies itself in a random direction, scores a while, and goes again.',';name Wanderer
;author Corehill
;strategy A random walk: copies itself in a random direction, scores a while, and goes again.

next:     0                   ; the copy counter; a small number runs as NOP
start:    RND way
          AND way !3          ; keep two bits: a direction
          TGT way
          RDW seen mark
          IFE seen mark       ; one of ours already?
          NXT work
          STW park park
          SIP park            ; hold the child still while it is written
          SET next !mark
copy:     STW ~next ~next
          DEC next
          IFS next
          NXT copy
          SIP start
          NXT start
work:     ISC !20
          NXT start
park:     NXT park
mark:     0A11                ; any number that other warriors are unlikely to hold here
way:      0                   ; what follows `mark` is not copied
seen:     0
',X'00001A161A5003001AA01B2619001B7219001682182A1800188400201900002B0001001200620F820184018220C101821882110A',28,1,1.79888974744523262973e+09,'ranked',1,1,12,3,'{}',916,'usual',0,0,0,NULL,NULL);
INSERT INTO "entries" VALUES(3,1,'6//d831f176f1c2bec91c0e51d48dd7739369663b2ea3659853f0837d0a4b976e81',6,NULL,'Settler','Corehill','Takes each of its four neighbours once, by force if need be, then shields itself and scores for good.',';name Settler
;author Corehill
;strategy Takes each of its four neighbours once, by force if need be, then shields itself and scores for good.

next:     0                   ; the copy counter; a small number runs as NOP
start:    ISE !1              ; any shield at all stops STW and SIP
          SET way !4
turn:     DEC way             ; 3 left, 2 down, 1 right, 0 up
          TGT way
          RDW seen mark
          IFE seen mark       ; one of ours already
          NXT onward
drill:    WKN !F
          QSE seen
          IFS seen
          NXT drill           ; until its shield is gone
          STW park park
          SIP park            ; hold it still while it is written
          SET next !mark
copy:     STW ~next ~next     ; downwards, so the mark goes first and claims the core
          DEC next
          IFS next
          NXT copy
          SIP start
onward:   IFS way
          NXT turn
          ISE !80             ; it never looks up again, which is its weakness
work:     ISC !FF
          NXT work
park:     NXT park
mark:     05E7                ; how we know our own kind
way:      0                   ; what follows `mark` is not copied
seen:     0
',X'000001B321200400211221A022262000227220001A820FB9229422620B821F2A1F001F8400202000002B000100120062148201842162048280B3FFC11D821F82E705',35,1,1.79888974744523262973e+09,'fallen',2,NULL,0,2,'{}',1250,'usual',0,0,0,NULL,NULL);
INSERT INTO "entries" VALUES(4,2,'776f6722aadd1cf09e9a85141a3d976e',6,NULL,'scorer-5','','',';name scorer-5
ISC !5
JMP !0
',X'05C10081',2,1,1.79888974861359739309e+09,'retired',3,NULL,6,0,'{}',33,'usual',0,0,0,NULL,NULL);
INSERT INTO "entries" VALUES(5,2,'84862ff42d81c7ef7a3811ed6f030a57',6,NULL,'scorer-1','','',';name scorer-1
ISC !1
JMP !0
',X'01C10081',2,1,1.79888974932066965104e+09,'ranked',4,3,0,1,'{}',33,'usual',0,0,0,NULL,NULL);
INSERT INTO "entries" VALUES(6,3,'9317364c85cafff37df28ad98cf6844c',6,NULL,'scorer-2','','',';name scorer-2
ISC !2
JMP !0
',X'02C10081',2,1,1.79888974970079541207e+09,'ranked',5,2,6,0,'{}',33,'usual',0,0,0,NULL,NULL);
INSERT INTO "entries" VALUES(7,2,'1f859beede6fff0daa1a3d3d4d1e118b',5,NULL,'Challenger','Corehill','Nettle with its ports shut against genes. Submit it as it is, then make it better.','# name: Challenger
# author: Corehill
# strategy: Nettle with its ports shut against genes. Submit it as it is, then make it better.

# A value left in a port is a badge: children inherit it, and neighbours can see it
# with HasInput. Only the founder runs this gene, so children need not carry it.
gene badges
    west
pin:
    Dup 1 Output
    8 Sub Dup pin JB                                        # The ports are 32, 24, 16 and 8.
    main Lookup 0 ProcCreate
    ProcDestroy

# To try: share food as Commune does, or aim at badges to catch those who copy yours.
gene main
    north CloseGene  east CloseGene  south CloseGene  west CloseGene
top:
    environment food Ingest
    environment mineral Ingest
    0
    environment HasInput Not  food ChemAmount 528 Lt  Or rest JF
    builder3 builder3 builder3 burner3 burner3
    1 react JF
rest:
    leaf3
    WallAmount 60 Gt sound JF
    builder3 wall 99 Output
sound:
    environment toxin Ingest                                # Its own poison seeps back.
    environment HasInput react JF                           # Grow first, and fight once hemmed in.
    west
aim:
    Dup HasInput kin JF
    Dup toxin Expel
    toxin ChemAmount kin JF
    gland3 Swap                                             # Out of toxin: add the gland to the list.
kin:
    8 Sub Dup aim JB Drop

react:
    # The greatest common divisor, by Euclid, for each organelle on the list.
    Dup Input Over Input                                    # org a b
euclid:
    Swap Over Over Over Div Mul Sub Dup euclid JB           # org b a%b
    Drop Output
    Dup react JB Drop

    energy ChemAmount 1500 Lt  environment HasInput Not  Or top JB
    environment Input Dup Cell
    main Lookup 0 GeneRead GeneCreate 1                     # port copy index
next:
    Over Over main Lookup Swap GeneRead GeneWrite
    1 Add Dup size Lt next JB Drop
    Dup GeneComplete
    Dup 0 ProcCreate
    Swap MoveGene
',X'0E00000020000000000200010100000030018001080000001001000100020001070000001001010108000000200101010000000000024001100240018400000008000000100280011000000010028001180000001002800120000000100280012800000000002000100480012800000000000000100480010000000028000000200180012004000100002000000340011002000030030001100400010800000000010101780000007800000078000000600000006000000001000000250000000001010148000000100340013C0000002003000104000000000101017800000030000000630000003001800128000000000060001004800128000000200180011400000000010101200000000002000120018001090000000001010100020001000060000004800100006000000340010200000000010101900000002002000108000000100100010002000111000000100101011002000100020001100180013002000110018001200200013002000130020001300200013001000120010001100100010002000109000000100101011002000130018001000200011200000010010101100200010000800000034001DC05000030030001280000002001800120040001100400015B00000010010101280000001001800100020001200480010800000020010101000000004001010160010101010000003002000130020001080000002001010120020001400101015001010101000000000100010002000184000000300300010D000000100101011002000100020001000140010002000100000000000240012002000130048001',146,1,1.79888975002767395974e+09,'ranked',2,1,12,0,'{}',2528,'usual',0,0,0,NULL,NULL);
INSERT INTO "entries" VALUES(8,2,'bf4ee8110361367f5a3670547cb39077',2,2,'Addition','Corehill','','# name: Addition
# author: Corehill
# Adding two slots leaves bits 8-12 free, and that is where a goto keeps its row.

add display, s0, s1 | halt
',X'050017',1,0,1.79888975007081031794e+09,'passed',NULL,NULL,1,NULL,'{"size": 1, "steps": 65536}',149,'usual',0,0,0,NULL,NULL);
INSERT INTO "entries" VALUES(9,2,'84574c6ef0524d281dc723cfe6bcab10',3,3,'Echo','Corehill','','# name: Echo
# author: Corehill
# Blank cells do nothing and cell 11 follows 66, so the loop needs no jump. It pays in steps.

read
write
',X'0DFF0CFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF',4,0,1.79888975014799785611e+09,'passed',NULL,NULL,4,NULL,'{"size": 4, "steps": 724020}',210,'usual',0,0,0,NULL,NULL);
INSERT INTO "entries" VALUES(10,2,'9e59badf86da1d7b91eeac2fc8f5a410',4,4,'Double','Corehill','','# name: Double
# author: Corehill

gene main
    task  task Input 2 Mul  Output
',X'06000000000000000000000010018001020000002001000130018001',6,0,1.79888975018544363974e+09,'passed',NULL,NULL,6,NULL,'{"size": 6, "steps": 393216}',108,'usual',0,0,0,NULL,NULL);
INSERT INTO "entries" VALUES(11,2,'964725a86f79a5d9b54ee796a27523ed',1,1,'Big Helpings','Corehill','Pays for 255 points at a time, so that the jump wastes least.',';name Big Helpings
;author Corehill
;strategy Pays for 255 points at a time, so that the jump wastes least.

work:     ISC !FF
          NXT work
',X'FFC10082',2,0,1.79888975022849941258e+09,'passed',NULL,NULL,40800,NULL,'{"score": 40800}',150,'usual',0,0,0,NULL,NULL);
INSERT INTO "entries" VALUES(12,2,'cup cup',6,NULL,'scorer-1','','',';name scorer-1
ISC !1
JMP !0
',X'01C10081',2,1,1.79888975224766635898e+09,'entered',NULL,NULL,NULL,NULL,'{}',33,'usual',0,0,0,NULL,NULL);
INSERT INTO "entries" VALUES(13,3,'cup cup',6,NULL,'scorer-2','','',';name scorer-2
ISC !2
JMP !0
',X'02C10081',2,1,1.79888975227342748646e+09,'entered',NULL,NULL,NULL,NULL,'{}',33,'usual',0,0,0,NULL,NULL);
CREATE TABLE "hill_events" (
	id INTEGER NOT NULL, 
	season_id INTEGER NOT NULL, 
	entry_id INTEGER, 
	kind TEXT NOT NULL, 
	at DOUBLE NOT NULL, 
	policy INTEGER DEFAULT '1' NOT NULL, 
	ruling TEXT DEFAULT 'counted' NOT NULL, 
	original_id INTEGER, 
	as_of DOUBLE DEFAULT '0' NOT NULL, 
	cause_id INTEGER, 
	details JSON, 
	CONSTRAINT pk_hill_events PRIMARY KEY (id), 
	CONSTRAINT ck_hill_events_ruling CHECK (ruling IN ('counted', 'repeated', 'slight', 'copy')), 
	CONSTRAINT uq_hill_events_entry_id_kind UNIQUE (entry_id, kind), 
	CONSTRAINT fk_hill_events_entry_id FOREIGN KEY(entry_id) REFERENCES entries (id), 
	CONSTRAINT fk_hill_events_season_id FOREIGN KEY(season_id) REFERENCES seasons (id), 
	CONSTRAINT fk_hill_events_original_id FOREIGN KEY(original_id) REFERENCES entries (id), 
	CONSTRAINT fk_hill_events_cause_id FOREIGN KEY(cause_id) REFERENCES entries (id), 
	CONSTRAINT ck_hill_events_kind CHECK (kind IN ('challenge', 'retirement', 'removal', 'rescore', 'recount', 'snapshot', 'terms'))
);
INSERT INTO "hill_events" VALUES(1,5,1,'challenge',1.79888974744523262973e+09,2,'repeated',NULL,1.79888974744523262973e+09,NULL,NULL);
INSERT INTO "hill_events" VALUES(2,6,2,'challenge',1.79888974744523262973e+09,2,'repeated',NULL,1.79888974744523262973e+09,NULL,NULL);
INSERT INTO "hill_events" VALUES(3,6,3,'challenge',1.79888974891324639323e+09,2,'repeated',NULL,1.79888974744523262973e+09,NULL,NULL);
INSERT INTO "hill_events" VALUES(4,6,4,'challenge',1.79888974900020050997e+09,2,'counted',NULL,1.79888974861359739309e+09,NULL,NULL);
INSERT INTO "hill_events" VALUES(5,6,4,'retirement',1.79888974928894162172e+09,2,'slight',NULL,1.79888974928894162172e+09,NULL,NULL);
INSERT INTO "hill_events" VALUES(6,6,5,'challenge',1.79888974943681097034e+09,2,'counted',NULL,1.79888974932066965104e+09,NULL,NULL);
INSERT INTO "hill_events" VALUES(7,6,6,'challenge',1.79888974976874446874e+09,2,'counted',NULL,1.79888974970079541207e+09,NULL,NULL);
INSERT INTO "hill_events" VALUES(8,5,7,'challenge',1.79888975039592337607e+09,2,'counted',NULL,1.79888975002767395974e+09,NULL,NULL);
CREATE TABLE hill_places (
	event_id INTEGER NOT NULL, 
	entry_id INTEGER NOT NULL, 
	rank INTEGER, 
	departure TEXT, 
	age INTEGER NOT NULL, 
	wins INTEGER NOT NULL, 
	ties INTEGER NOT NULL, 
	losses INTEGER NOT NULL, position INTEGER, score BIGINT DEFAULT '0' NOT NULL, 
	CONSTRAINT pk_hill_places PRIMARY KEY (event_id, entry_id), 
	CONSTRAINT ck_hill_places_on_or_off CHECK ((rank IS NULL) <> (departure IS NULL)), 
	CONSTRAINT fk_hill_places_entry_id FOREIGN KEY(entry_id) REFERENCES entries (id), 
	CONSTRAINT fk_hill_places_event_id FOREIGN KEY(event_id) REFERENCES hill_events (id)
);
INSERT INTO "hill_places" VALUES(1,1,1,NULL,0,0,0,0,0,0);
INSERT INTO "hill_places" VALUES(2,2,1,NULL,0,0,0,0,0,0);
INSERT INTO "hill_places" VALUES(3,2,1,NULL,0,2,0,0,0,6);
INSERT INTO "hill_places" VALUES(3,3,2,NULL,0,0,0,2,1,0);
INSERT INTO "hill_places" VALUES(4,2,1,NULL,1,4,0,0,0,12);
INSERT INTO "hill_places" VALUES(4,4,2,NULL,0,2,0,2,1,6);
INSERT INTO "hill_places" VALUES(4,3,3,NULL,1,0,0,4,2,0);
INSERT INTO "hill_places" VALUES(5,2,1,NULL,1,2,0,0,0,6);
INSERT INTO "hill_places" VALUES(5,3,2,NULL,1,0,0,2,1,0);
INSERT INTO "hill_places" VALUES(5,4,NULL,'retired',0,2,0,2,NULL,6);
INSERT INTO "hill_places" VALUES(6,2,1,NULL,2,4,0,0,0,12);
INSERT INTO "hill_places" VALUES(6,5,2,NULL,0,2,0,2,1,6);
INSERT INTO "hill_places" VALUES(6,3,3,NULL,2,0,0,4,2,0);
INSERT INTO "hill_places" VALUES(7,2,1,NULL,3,4,0,0,0,12);
INSERT INTO "hill_places" VALUES(7,6,2,NULL,0,2,0,2,1,6);
INSERT INTO "hill_places" VALUES(7,5,3,NULL,1,0,0,4,2,0);
INSERT INTO "hill_places" VALUES(7,3,NULL,'lowest',2,0,0,6,NULL,0);
INSERT INTO "hill_places" VALUES(8,7,1,NULL,0,4,0,0,0,12);
INSERT INTO "hill_places" VALUES(8,1,2,NULL,1,0,0,4,1,0);
CREATE TABLE matches (
	id INTEGER NOT NULL, 
	"key" TEXT NOT NULL, 
	kind TEXT NOT NULL, 
	league TEXT NOT NULL, 
	tournament TEXT, 
	cause_id INTEGER, 
	payer_id INTEGER, 
	setup_id INTEGER NOT NULL, 
	seed BIGINT NOT NULL, 
	status TEXT NOT NULL, 
	listed BOOLEAN NOT NULL, 
	finished_at DOUBLE, 
	round_count INTEGER NOT NULL, 
	state_sha256 TEXT, 
	error TEXT, 
	result BLOB, counts_after INTEGER, probe BOOLEAN DEFAULT 0 NOT NULL, retried BOOLEAN DEFAULT 0 NOT NULL, withheld BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT pk_matches PRIMARY KEY (id), 
	CONSTRAINT ck_matches_kind CHECK (kind IN ('challenge', 'judging', 'tournament', 'friendly')), 
	CONSTRAINT ck_matches_status CHECK (status IN ('pending', 'finished', 'set_aside')), 
	CONSTRAINT fk_matches_cause_id FOREIGN KEY(cause_id) REFERENCES entries (id), 
	CONSTRAINT fk_matches_payer_id FOREIGN KEY(payer_id) REFERENCES players (id), 
	CONSTRAINT fk_matches_setup_id FOREIGN KEY(setup_id) REFERENCES setups (id), 
	CONSTRAINT uq_matches_key UNIQUE ("key")
);
INSERT INTO "matches" VALUES(1,'hill/2/3','challenge','tiny',NULL,3,1,6,0,'finished',1,1.79888974891324639323e+09,2,'bfcbbbd25b36c01c5da19ba160ee366b060f63fbfb8d1b4a19506dfff1dc815d',NULL,X'789C55CAC10D0221108561A4225864B2DEECC430334C3431AE01B481ED800AF684178BB0010BB01BB96DF6F6FEBC6F6E697ADC38D7B9659A52CCF5BB5B54BB5F03F55D95AA5ABF7309259EF2390C1E96156AB542ADBBDDC24DFD8E2884883C787440C692E7600F182C98181D001A30024E5070648BFB7E7A032C229669B49E5FCF98F842E5F30761DC417D',NULL,0,0,0);
INSERT INTO "matches" VALUES(2,'hill/2/4','challenge','tiny',NULL,4,2,6,0,'finished',1,1.79888974897818803783e+09,2,'070c304209975d0df85a4598bb88b23c048f4cde1a6f76e7ab766e9cab121e0b',NULL,X'789C55CABD0DC2301040E160893D18E1ECF8B76313743E9F051222280E2C900D3C41AAD030040B3000DB902E4AF79EF48D73DF3D6EA9D4712ED4F55CEA7737EDE7FB1569E9DA345588771970E05339A332765AA138AC5088C56EE1E67E4770402D680521389320656F509BE063F43EAA9640FBAC29B1449B9D6587D159CB81304A2519E2EBC97DBAD0F0F903194F4045',NULL,0,0,0);
INSERT INTO "matches" VALUES(3,'hill/3/4','challenge','tiny',NULL,4,2,6,0,'finished',1,1.79888974900020050997e+09,2,'bedc88df88098e17789622d3e4eda39771af96b1ee8831a58016de97830a3c95',NULL,X'789C6DCACD0902311040E125603FF931C9CCCD4E6436338B82B892441BD80E5281A778B108DBB01BF7BAE0ED3DF8969EE7FB954B5B7A497396D2865DBF5D28ADD586A129F52E95AA1CCB89AC0FCF7F4CA9556ED9E6BE87513801F004A011C4C40818AC65277B617218A3A109C36844009C210FDA04168CE034B984FEF590CCE7543F3FA5C03DB7',NULL,0,0,0);
INSERT INTO "matches" VALUES(4,'hill/2/5','challenge','tiny',NULL,5,2,6,0,'finished',1,1.79888974940542721745e+09,2,'b1ce102263d57363dfa149c05162008f05e64a487d310b6cd8677fe5310ebc7f',NULL,X'789C55CACD0DC22018C6F196491C816FF0E626065E5EA289B106A80B740326E8092F0EE1020EE036726B7A79F2FC93DFD2D234DF43AE4BCB3025CCF53BAE637BDC1CF45F87A112F2CEC5153CE78BE34AAF1B24870D12D2ED1EEEEA77F20C9051CEB508CA88BED1317904AA98E694DA48156AE9A4354130EA3504AB8D89A87AA107135F4F4CE10AE5F307074D3F9D',NULL,0,0,0);
INSERT INTO "matches" VALUES(5,'hill/3/5','challenge','tiny',NULL,5,2,6,0,'finished',1,1.79888974943681097034e+09,2,'540fee8dfdaa73ec0e33ddbd2b3c773c6c3179a06eb119e569e0815dd13ad812',NULL,X'789C6DCACD0DC2300C40E19289E298FCDDD804B9B62B9010454961816E900938950B43B006DBD06B256EEF49DFBC94F17E95DAE6A5F258B4B66EB7DC2EC46BB5AE6BC6BCEB44931EEB899C0FCF7FCC98556ED9E6BE07BFB7836A924188222A5B4514E9C5F5C83122074688996CD01E20AB0F596D022F024892C0BD1E5AE4CCD3E707CFB53E95',NULL,0,0,0);
INSERT INTO "matches" VALUES(6,'hill/2/6','challenge','tiny',NULL,6,3,6,0,'finished',1,1.79888974975301218031e+09,2,'0ab498d362ce1c22b20050f539005695535c6814a63c2deb5584b32945933bab',NULL,X'789C55CAC10D02211085E1954A2C819D6108DCECC4C080D1C4B806D006B6032AD8135E2CC2062CC06EE4B6D9D3FB5FF2CD2D4D8F5BC8756E99A71473FDEE16D1EE57C7BDEB305421DEB9B8128FF9EC80F4B242B15FA110DD6EE1E6FD0ED279654D400D1C4706F02025C913A1EDAB2D11126B332AA79121444F649447B08A2CA277FEF58C295CB87CFEFB133F0C',NULL,0,0,0);
INSERT INTO "matches" VALUES(7,'hill/3/6','challenge','tiny',NULL,6,3,6,0,'finished',1,1.79888974975796270367e+09,2,'12403bbef3f33b40ef722055888e041c494508a4c5da287decb699d9f4f867a8',NULL,X'789C6DCAC10D022110405142452C0CEC70B31333C0104D8C6B006D603BA0024F78B108DBB01BF7BA89B7FF93B78EB2DCAFA9F675D4B814AE5DC871BB50DCAA0BD1A57CD7468D8FF544DABAE73F26E526F76C77DFC3A4419910389B6C4C00C579D65A598B88AC608AE0C12A24883691C639710CCEFBE433647433E1EBC1259D63FBFC0083493D94',NULL,0,0,0);
INSERT INTO "matches" VALUES(8,'hill/5/6','challenge','tiny',NULL,6,3,6,0,'finished',1,1.79888974976874446874e+09,2,'51a2c9be1da19847b7b76b1ba081f55df093c23e5a252ecc91506a1342f950fc',NULL,X'789C6DCAC10D02211085E1958A187607979B9D986118A289710DA00D6C0754E0092F16611B7623D74DCCBBFC2FF9D69696FB35E4BAB6CC4B925C77AADD2EC4BDEA3054A5DEB95091633E9141FBFCC794EA72CB36EF7B4020C3CE0B0402374F7BDF673D78D23344C410B51BD98C829D1B617680DA128C93890E75E4D743523873F9FC009F413DD1',NULL,0,0,0);
INSERT INTO "matches" VALUES(9,'hill/1/7','challenge','dish',NULL,7,2,5,0,'finished',1,1.79888975039592337607e+09,4,'19f349515718a406c1ba2f544fb3644a78a2a64368a60dbd74d4d347177808f6',NULL,X'789C6B5E56945F9A97523CA5795971727E516AF124A333FF9615E42426039993F83826B131AC292E492C498D2FCE483432355B805077965106AE908D01A89618855C5C9398B8702B14862B64E202AA455588C2BBE9606899666C62696A686A6E6891686260966C98946894666A629296646C666292686E9168946866626C66916866909294626E926292626C626E686E6E61609166B6BC2CB5282533B9E40000AE086005',NULL,0,0,0);
INSERT INTO "matches" VALUES(10,'judging/8/2/0','judging','tle',NULL,8,2,2,0,'finished',0,1.79888975053660535819e+09,3,'2901099048897a23f29480f6b96d895554b57482a1adf4bccc3aac12f43a22a4',NULL,X'789CA5C9310E8230148061B8119416DACD9B98C7EB6B6C8242FAAA83A378008D177090B278081377776FE3E0E4ECF67FF9C714FAEDC6F2654C8C7D203EE769E800894F778E1069C92B10AABEFEFB7FF45E085394853185D4DA34202A278CD485AB5B535B6D9452B2558DD4024AB04EB688580160299CAC400890F38E82F5188F690066B2CF794D3178E4C38DFD9EF289230DFCCAF22C9B1098BE393BF0DD36D0E30370F95E0B',NULL,0,0,0);
INSERT INTO "matches" VALUES(11,'judging/9/3/2769978804876574547','judging','dice',NULL,9,2,3,2769978804876574547,'finished',0,1.79888975079986524578e+09,3,'78745ee2b7b1d14627e0f6d62cdaec9b2a1936603e5db74ad635b4f9a2d193ba',NULL,X'789CA5C9310E82301400504D4C1CF4101E014A6965F326E6B7FF139BA090FEE2E0281E40E3051C04160F61E2ACBBB7D1D5D9F1E5359D2FEB0DF2B9E9D8969EF834ECAA022CF1F1C601022D79052255977FFF47EF859E6B991209A34D8CB1544253942B54C22290CD8C80384B948A124AD16809A892D4C83C0381DF30D06FC9A3B3E1D055C04CF8E8D714BCB3BCBFB2DBD1A8E54015BF0693A96C2D30F1733CEB737045EDE9FE01461E5F99',NULL,0,0,0);
INSERT INTO "matches" VALUES(12,'judging/10/4/0','judging','genes',NULL,10,2,4,0,'finished',0,1.7988897509551026821e+09,3,'95301e32ee415ec534dc00a5b526e2fe6caafebe5bc5626a8cdbcabe6183fe10',NULL,X'789CA5C9310E82301487F1B2781E28B4C1CD9B98D7D73F910485F4550747F1001A2FE020B078081377776FA3ABB3DBF7CBD78FA1DD6EBC5CFA51B80D907332760D31E4749748114B599136F6FAEFFFD17B3137799A21D7409119B0C90BCF694AC6196DA12B5826AAE0601C1BAB2D95EC1D9383CDCABC42964E3B045F733C8E1D89C03FA73562A8590E37A9F7980D12D1C94BCD941A9804DF4C949A2AAA9B6DC0E30338A06008',NULL,0,0,0);
INSERT INTO "matches" VALUES(13,'judging/11/1/0','judging','missions',NULL,11,2,1,0,'finished',0,1.79888975099796676634e+09,1,'59f5a0941527849fd5ef11995d765de0e90b4fcb9be520de0f73006a59670abf',NULL,X'789C55CEB10DC230104051B191137236D7B1099CEDB3881448E433F4280C402680264EC31048D40CC036447494FF57AFCFB13D1EBC0C7D16D74696E17DDBE6AE21C7727D48A2C41BD95109FAFE579F356000525815509A5585C10387A240046F3478568CCA56C159B40CA59A47304BA534016AA3C886E9C4D1D72E5D724722EC5FD39E53AC9D9CC79F64768C8E84653105AA9B63E4E717D1C142F8',NULL,0,0,0);
INSERT INTO "matches" VALUES(14,'tournament/1/1','tournament','tiny','cup',NULL,NULL,6,0,'finished',1,1.79888975366413378714e+09,2,'51a2c9be1da19847b7b76b1ba081f55df093c23e5a252ecc91506a1342f950fc',NULL,X'789C6DCAC10D02211085E1958A187607979B9D986118A289710DA00D6C0754E0092F16611B7623D74DCCBBFC2FF9D69696FB35E4BAB6CC4B925C77AADD2EC4BDEA3054A5DEB95091633E9141FBFCC794EA72CB36EF7B4020C3CE0B0402374F7BDF673D78D23344C410B51BD98C829D1B617680DA128C93890E75E4D743523873F9FC009F413DD1',NULL,0,0,0);
CREATE TABLE news (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	player_id INTEGER NOT NULL, 
	at DOUBLE NOT NULL, 
	kind TEXT NOT NULL, 
	entry_id INTEGER NOT NULL, 
	by_id INTEGER NOT NULL, 
	metric TEXT, 
	old BIGINT, 
	new BIGINT, 
	unread BOOLEAN NOT NULL, tournament TEXT, place INTEGER, entrants INTEGER, 
	CONSTRAINT fk_news_by_id FOREIGN KEY(by_id) REFERENCES entries (id), 
	CONSTRAINT fk_news_entry_id FOREIGN KEY(entry_id) REFERENCES entries (id), 
	CONSTRAINT fk_news_player_id FOREIGN KEY(player_id) REFERENCES players (id)
);
INSERT INTO "news" VALUES(1,2,1.79888975366413378714e+09,'tournament_finished',12,12,NULL,NULL,NULL,1,'cup',2,2);
INSERT INTO "news" VALUES(2,3,1.79888975366413378714e+09,'tournament_finished',13,13,NULL,NULL,NULL,1,'cup',1,2);
CREATE TABLE notices (
	topic TEXT NOT NULL, 
	CONSTRAINT pk_notices PRIMARY KEY (topic)
);
CREATE TABLE "operator_actions" (
	id INTEGER NOT NULL, 
	at DOUBLE NOT NULL, 
	operator TEXT NOT NULL, 
	action TEXT NOT NULL, 
	player_id INTEGER, 
	detail TEXT NOT NULL, 
	host_id INTEGER, 
	CONSTRAINT pk_operator_actions PRIMARY KEY (id), 
	CONSTRAINT fk_operator_actions_player_id FOREIGN KEY(player_id) REFERENCES players (id), 
	CONSTRAINT fk_operator_actions_host_id FOREIGN KEY(host_id) REFERENCES players (id)
);
INSERT INTO "operator_actions" VALUES(1,1.79888975201725244521e+09,'root','tournament create',NULL,'cup, ranked swiss on tiny. Begin it with `corehill-server tournament start cup`.',NULL);
INSERT INTO "operator_actions" VALUES(2,1.79888975358539414403e+09,'root','tournament start',NULL,'cup',NULL);
CREATE TABLE pairings (
	tournament_id INTEGER NOT NULL, 
	number INTEGER NOT NULL, 
	revision INTEGER NOT NULL, 
	match_id INTEGER, 
	round INTEGER NOT NULL, 
	first INTEGER, 
	second INTEGER, 
	status TEXT NOT NULL, 
	winner INTEGER, 
	first_wins INTEGER NOT NULL, 
	second_wins INTEGER NOT NULL, 
	ties INTEGER NOT NULL, airs_at DOUBLE, 
	CONSTRAINT pk_pairings PRIMARY KEY (tournament_id, number), 
	CONSTRAINT ck_pairings_status CHECK (status IN ('waiting', 'playing', 'played', 'bye', 'forfeit', 'void')), 
	CONSTRAINT fk_pairings_match_id FOREIGN KEY(match_id) REFERENCES matches (id), 
	CONSTRAINT fk_pairings_tournament_id FOREIGN KEY(tournament_id) REFERENCES tournaments (id), 
	CONSTRAINT uq_pairings_match_id UNIQUE (match_id), 
	CONSTRAINT uq_pairings_tournament_id_revision UNIQUE (tournament_id, revision)
);
INSERT INTO "pairings" VALUES(1,1,2,14,1,1,2,'played',2,0,2,0,NULL);
CREATE TABLE players (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	folded_name TEXT NOT NULL, 
	password_hash TEXT, 
	banned BOOLEAN NOT NULL, 
	created_at DOUBLE NOT NULL, host BOOLEAN DEFAULT 0 NOT NULL, deleted BOOLEAN DEFAULT 0 NOT NULL, ban_reason TEXT, banned_until DOUBLE, awaiting_approval BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT pk_players PRIMARY KEY (id), 
	CONSTRAINT uq_players_folded_name UNIQUE (folded_name)
);
INSERT INTO "players" VALUES(1,'house','house',NULL,0,1.79888974744523262973e+09,0,0,NULL,NULL,0);
INSERT INTO "players" VALUES(2,'ada','ada','$argon2id$v=19$m=65536,t=3,p=4$ycX2wWx1rIfpKgVPz0bJBw$JlptvA1rFZ+IyVG9YDarJTabRrxluwlrbtpV0lW9a+Q',0,1.79888974821618819236e+09,0,0,NULL,NULL,0);
INSERT INTO "players" VALUES(3,'bob','bob','$argon2id$v=19$m=65536,t=3,p=4$lKT9SRAsKHIrMi4/PTA9VA$bFiFwiAIBJV3J7UWyh52ZpsMYEApKCpZhnerKEstMB8',0,1.79888974860007500649e+09,0,0,NULL,NULL,0);
CREATE TABLE rating_steps (
	player_id INTEGER NOT NULL, 
	game TEXT NOT NULL, 
	turn INTEGER NOT NULL, 
	rating DOUBLE NOT NULL, 
	uncertainty DOUBLE NOT NULL, 
	tournaments INTEGER NOT NULL, 
	CONSTRAINT pk_rating_steps PRIMARY KEY (player_id, game, turn), 
	CONSTRAINT fk_rating_steps_player_id FOREIGN KEY(player_id) REFERENCES players (id), 
	CONSTRAINT fk_rating_steps_turn FOREIGN KEY(turn) REFERENCES tournaments (turn)
);
INSERT INTO "rating_steps" VALUES(2,'cores',1,2.23646105068595026912e+01,8.06590141354368,1);
INSERT INTO "rating_steps" VALUES(3,'cores',1,2.76353894931404973087e+01,8.06590141354368,1);
CREATE TABLE ratings (
	player_id INTEGER NOT NULL, 
	game TEXT NOT NULL, 
	score DOUBLE NOT NULL, 
	rating DOUBLE NOT NULL, 
	uncertainty DOUBLE NOT NULL, 
	tournaments INTEGER NOT NULL, 
	CONSTRAINT pk_ratings PRIMARY KEY (player_id, game), 
	CONSTRAINT fk_ratings_player_id FOREIGN KEY(player_id) REFERENCES players (id)
);
INSERT INTO "ratings" VALUES(2,'cores',-1.833,2.23646105068595026912e+01,8.06590141354368,1);
INSERT INTO "ratings" VALUES(3,'cores',3.438,2.76353894931404973087e+01,8.06590141354368,1);
CREATE TABLE recovery_secrets (
	sha256 TEXT NOT NULL, 
	player_id INTEGER NOT NULL, 
	created_at DOUBLE NOT NULL, 
	expires_at DOUBLE, 
	host_id INTEGER, 
	CONSTRAINT pk_recovery_secrets PRIMARY KEY (sha256), 
	CONSTRAINT fk_recovery_secrets_player_id FOREIGN KEY(player_id) REFERENCES players (id), 
	CONSTRAINT fk_recovery_secrets_host_id FOREIGN KEY(host_id) REFERENCES players (id)
);
CREATE TABLE reigns (
	first_event_id INTEGER NOT NULL, 
	last_event_id INTEGER NOT NULL, 
	season_id INTEGER NOT NULL, 
	entry_id INTEGER NOT NULL, 
	crowned_at DOUBLE NOT NULL, 
	ended_at DOUBLE, 
	defences INTEGER NOT NULL, 
	CONSTRAINT pk_reigns PRIMARY KEY (first_event_id), 
	CONSTRAINT fk_reigns_entry_id FOREIGN KEY(entry_id) REFERENCES entries (id), 
	CONSTRAINT fk_reigns_first_event_id FOREIGN KEY(first_event_id) REFERENCES hill_events (id), 
	CONSTRAINT fk_reigns_last_event_id FOREIGN KEY(last_event_id) REFERENCES hill_events (id), 
	CONSTRAINT fk_reigns_season_id FOREIGN KEY(season_id) REFERENCES seasons (id)
);
INSERT INTO "reigns" VALUES(1,8,5,1,1.79888974744523262973e+09,1.79888975039592337607e+09,0);
INSERT INTO "reigns" VALUES(2,7,6,2,1.79888974744523262973e+09,NULL,3);
INSERT INTO "reigns" VALUES(8,8,5,7,1.79888975039592337607e+09,NULL,0);
CREATE TABLE reload_requests (
	"key" TEXT NOT NULL, 
	at DOUBLE NOT NULL, 
	operator TEXT NOT NULL, 
	answer TEXT, 
	CONSTRAINT pk_reload_requests PRIMARY KEY ("key")
);
CREATE TABLE rivalries (
	player_id INTEGER NOT NULL, 
	rival_id INTEGER NOT NULL, 
	game TEXT NOT NULL, 
	played INTEGER NOT NULL, 
	wins INTEGER NOT NULL, 
	losses INTEGER NOT NULL, 
	CONSTRAINT pk_rivalries PRIMARY KEY (player_id, rival_id, game), 
	CONSTRAINT fk_rivalries_player_id FOREIGN KEY(player_id) REFERENCES players (id), 
	CONSTRAINT fk_rivalries_rival_id FOREIGN KEY(rival_id) REFERENCES players (id)
);
INSERT INTO "rivalries" VALUES(1,2,'cores',4,2,2);
INSERT INTO "rivalries" VALUES(2,1,'cores',4,2,2);
INSERT INTO "rivalries" VALUES(1,3,'cores',2,1,1);
INSERT INTO "rivalries" VALUES(3,1,'cores',2,1,1);
INSERT INTO "rivalries" VALUES(2,3,'cores',2,0,2);
INSERT INTO "rivalries" VALUES(3,2,'cores',2,2,0);
INSERT INTO "rivalries" VALUES(1,2,'genes',1,0,1);
INSERT INTO "rivalries" VALUES(2,1,'genes',1,1,0);
CREATE TABLE seasons (
	id INTEGER NOT NULL, 
	league TEXT NOT NULL, 
	number INTEGER NOT NULL, 
	game TEXT NOT NULL, 
	format TEXT NOT NULL, 
	title TEXT NOT NULL, 
	description TEXT NOT NULL, 
	position INTEGER NOT NULL, 
	setup_id INTEGER, 
	hill JSON NOT NULL, 
	open BOOLEAN NOT NULL, 
	started_at DOUBLE NOT NULL, bundled BOOLEAN, written TEXT, leads_to TEXT, private BOOLEAN DEFAULT 0 NOT NULL, contest TEXT, closes_at DOUBLE, frozen_at DOUBLE, recount JSON, unannounced BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT pk_seasons PRIMARY KEY (id), 
	CONSTRAINT ck_seasons_format CHECK (format IN ('hill', 'mission', 'golf')), 
	CONSTRAINT fk_seasons_setup_id FOREIGN KEY(setup_id) REFERENCES setups (id), 
	CONSTRAINT uq_seasons_league_number UNIQUE (league, number)
);
INSERT INTO "seasons" VALUES(1,'missions',1,'cores','mission','Core Society missions','Seven scenarios that teach the grid step by step. Reach the goal to pass; the highest score leads.',0,NULL,'{}',1,1.79888974744523262973e+09,0,'','beginner',0,NULL,NULL,NULL,NULL,0);
INSERT INTO "seasons" VALUES(2,'tle',1,'tle','golf','TLE golf','Arithmetic puzzles for a computer that can only add, subtract and compare. Fewest rows, or fewest steps.',1,NULL,'{}',1,1.79888974744523262973e+09,0,'',NULL,0,NULL,NULL,NULL,NULL,0);
INSERT INTO "seasons" VALUES(3,'dice',1,'dice','golf','Dice golf','Text puzzles for a computer whose memory is dice on a table. Fewest dice, or fewest steps.',2,NULL,'{}',1,1.79888974744523262973e+09,0,'',NULL,0,NULL,NULL,NULL,NULL,0);
INSERT INTO "seasons" VALUES(4,'genes',1,'genes','golf','Gene golf','Puzzles for one cell with a stack, a few genes and free energy. Fewest words, or fewest steps.',3,NULL,'{}',1,1.79888974744523262973e+09,0,'',NULL,0,NULL,NULL,NULL,NULL,0);
INSERT INTO "seasons" VALUES(5,'dish',1,'genes','hill','dish','',4,5,'{"places": 20, "per_player": 3, "seats": 2, "max_age": null, "max_size": null, "seed": 0, "secret": "", "allow_copies": false, "newcomers_win_ties": false, "sources": "public", "ranking": "points"}',1,1.79888974744523262973e+09,0,'settings.budget',NULL,0,NULL,NULL,NULL,NULL,0);
INSERT INTO "seasons" VALUES(6,'tiny',1,'cores','hill','tiny','',5,6,'{"places": 3, "per_player": 3, "seats": 2, "max_age": null, "max_size": null, "seed": 0, "secret": "", "allow_copies": false, "newcomers_win_ties": false, "sources": "public", "ranking": "points"}',1,1.79888974744523262973e+09,0,'hill.places settings.width settings.height settings.budget',NULL,0,NULL,NULL,NULL,NULL,0);
CREATE TABLE seats (
	match_id INTEGER NOT NULL, 
	seat INTEGER NOT NULL, 
	entry_id INTEGER NOT NULL, 
	player_id INTEGER NOT NULL, 
	wins INTEGER NOT NULL, 
	ties INTEGER NOT NULL, 
	losses INTEGER NOT NULL, 
	CONSTRAINT pk_seats PRIMARY KEY (match_id, seat), 
	CONSTRAINT fk_seats_entry_id FOREIGN KEY(entry_id) REFERENCES entries (id), 
	CONSTRAINT fk_seats_match_id FOREIGN KEY(match_id) REFERENCES matches (id), 
	CONSTRAINT fk_seats_player_id FOREIGN KEY(player_id) REFERENCES players (id)
);
INSERT INTO "seats" VALUES(1,0,2,1,2,0,0);
INSERT INTO "seats" VALUES(1,1,3,1,0,0,2);
INSERT INTO "seats" VALUES(2,0,2,1,2,0,0);
INSERT INTO "seats" VALUES(2,1,4,2,0,0,2);
INSERT INTO "seats" VALUES(3,0,3,1,0,0,2);
INSERT INTO "seats" VALUES(3,1,4,2,2,0,0);
INSERT INTO "seats" VALUES(4,0,2,1,2,0,0);
INSERT INTO "seats" VALUES(4,1,5,2,0,0,2);
INSERT INTO "seats" VALUES(5,0,3,1,0,0,2);
INSERT INTO "seats" VALUES(5,1,5,2,2,0,0);
INSERT INTO "seats" VALUES(6,0,2,1,2,0,0);
INSERT INTO "seats" VALUES(6,1,6,3,0,0,2);
INSERT INTO "seats" VALUES(7,0,3,1,0,0,2);
INSERT INTO "seats" VALUES(7,1,6,3,2,0,0);
INSERT INTO "seats" VALUES(8,0,5,2,0,0,2);
INSERT INTO "seats" VALUES(8,1,6,3,2,0,0);
INSERT INTO "seats" VALUES(9,0,1,1,0,0,4);
INSERT INTO "seats" VALUES(9,1,7,2,4,0,0);
INSERT INTO "seats" VALUES(10,0,8,2,0,0,0);
INSERT INTO "seats" VALUES(11,0,9,2,0,0,0);
INSERT INTO "seats" VALUES(12,0,10,2,0,0,0);
INSERT INTO "seats" VALUES(13,0,11,2,0,0,0);
INSERT INTO "seats" VALUES(14,0,12,2,0,0,2);
INSERT INTO "seats" VALUES(14,1,13,3,2,0,0);
CREATE TABLE setups (
	id INTEGER NOT NULL, 
	sha256 TEXT NOT NULL, 
	game TEXT NOT NULL, 
	rules INTEGER NOT NULL, 
	mode TEXT NOT NULL, 
	settings JSON NOT NULL, 
	CONSTRAINT pk_setups PRIMARY KEY (id), 
	CONSTRAINT uq_setups_sha256 UNIQUE (sha256)
);
INSERT INTO "setups" VALUES(1,'2437e45a9278857d1cf442b8ef17249d92517debee9b74f5d8ce8b9a19a49b0b','cores',1,'mission','{"scenario": "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<scenario>\n  <mission>Turn as much energy as you can into score.</mission>\n  <budget>40960</budget>\n  <deck>\n    <listing color=\"2E9BFF\">// Your program goes here.\n</listing>\n  </deck>\n  <grid width=\"4\" height=\"4\">\n    <core listing=\"0\" color=\"2E9BFF\" />\n    <core listing=\"0\" color=\"2E9BFF\" />\n    <core listing=\"0\" color=\"2E9BFF\" />\n    <core listing=\"0\" color=\"2E9BFF\" />\n    <core listing=\"0\" color=\"2E9BFF\" />\n    <core listing=\"0\" color=\"2E9BFF\" />\n    <core listing=\"0\" color=\"2E9BFF\" />\n    <core listing=\"0\" color=\"2E9BFF\" />\n    <core listing=\"0\" color=\"2E9BFF\" />\n    <core listing=\"0\" color=\"2E9BFF\" />\n    <core listing=\"0\" color=\"2E9BFF\" />\n    <core listing=\"0\" color=\"2E9BFF\" />\n    <core listing=\"0\" color=\"2E9BFF\" />\n    <core listing=\"0\" color=\"2E9BFF\" />\n    <core listing=\"0\" color=\"2E9BFF\" />\n    <core listing=\"0\" color=\"2E9BFF\" />\n  </grid>\n</scenario>\n", "listing": 0, "goal": 40000}');
INSERT INTO "setups" VALUES(2,'1cbdb3b869393845fddfde828628fd60bbc878a1de52dee23018b653d746c7bd','tle',1,'golf','{"inputs": [{"name": "a"}, {"name": "b"}], "answer": "(a + b) % 256", "examples": [{"input": "3 5", "output": "8"}, {"input": "200 100", "output": "44"}, {"input": "0 0", "output": "0"}], "step_limit": 100, "edge_cases": [], "draws": 2000, "recipes": [], "judge": "last"}');
INSERT INTO "setups" VALUES(3,'252566e47dcb319cfeffb06d6cce3448c436c0494159fb36afa2878e71e93d80','dice',2,'golf','{"inputs": [{"name": "text", "length": [0, 20]}], "answer": "text", "examples": [{"input": "DICE", "output": "DICE"}, {"input": "R2D2", "output": "R2D2"}, {"input": "", "output": ""}], "step_limit": 1000, "edge_cases": [], "draws": 2000, "recipes": []}');
INSERT INTO "setups" VALUES(4,'e70288fbc3206d42b5236ba2a180be3dc987146cced6570915826e0129967f3f','genes',1,'golf','{"inputs": [{"name": "n", "max": 65535}], "answer": "2 * n", "examples": [{"input": "21", "output": "42"}, {"input": "0", "output": "0"}, {"input": "65535", "output": "131070"}], "step_limit": 100, "edge_cases": [], "draws": 2000, "recipes": []}');
INSERT INTO "setups" VALUES(5,'3601e09d532566e2452245f18d02beff05107756c9a479495d331ce3379e2a66','genes',1,'battle','{"width": 16, "height": 16, "budget": 50, "rounds": 4, "mutation_rate": 0.0, "stack_limit": 64, "places": []}');
INSERT INTO "setups" VALUES(6,'384b29d17d17e4a1d79cdaa73ad40982bf64be000eaa19f1a2a9a04c7248dbde','cores',1,'battle','{"width": 4, "height": 4, "budget": 8000, "min_distance": 4, "rounds": 78, "places": []}');
CREATE TABLE task_passes (
	player_id INTEGER NOT NULL, 
	league TEXT NOT NULL, 
	task TEXT NOT NULL, 
	CONSTRAINT pk_task_passes PRIMARY KEY (player_id, league, task), 
	CONSTRAINT fk_task_passes_player_id FOREIGN KEY(player_id) REFERENCES players (id)
);
CREATE TABLE tasks (
	id INTEGER NOT NULL, 
	season_id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	title TEXT NOT NULL, 
	statement TEXT NOT NULL, 
	position INTEGER NOT NULL, 
	setup_id INTEGER NOT NULL, 
	seed BIGINT NOT NULL, 
	open BOOLEAN NOT NULL, 
	CONSTRAINT pk_tasks PRIMARY KEY (id), 
	CONSTRAINT fk_tasks_season_id FOREIGN KEY(season_id) REFERENCES seasons (id), 
	CONSTRAINT fk_tasks_setup_id FOREIGN KEY(setup_id) REFERENCES setups (id), 
	CONSTRAINT uq_tasks_season_id_name UNIQUE (season_id, name)
);
INSERT INTO "tasks" VALUES(1,1,'score','First points','Your program runs in all 16 cores of a small grid. Each core is granted 2,560 energy, one unit at a time.

`ISC !N` turns N energy into N points (numbers are hexadecimal, FF at most). `NXT label` jumps, and costs 1 energy like most instructions. Waste as little as you can.

Goal: 40,000 points.',0,1,0,1);
INSERT INTO "tasks" VALUES(2,2,'addition','Addition','Slots 0 and 1 hold a and b, each from 0 to 255. Show a + b modulo 256, then halt. One row can do
more than one thing.

The last value shown when the machine halts is judged, for all 65,536 pairs.',0,2,0,1);
INSERT INTO "tasks" VALUES(3,3,'echo','Echo','The input is 0 to 20 letters. Write them as they are. Reading past the end of the input halts the
machine.

The run must end halted, having written exactly that. Edge cases and 2,000 secret draws are tried.',0,3,2769978804876574547,1);
INSERT INTO "tasks" VALUES(4,4,'double','Double','The input is a number from 0 to 65,535. Write twice that number.

`task Input` gives the next value and `task VALUE Output` writes one. The case ends with the last
expected value. Every input is tried.',0,4,0,1);
CREATE TABLE tokens (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	player_id INTEGER NOT NULL, 
	sha256 TEXT NOT NULL, 
	label TEXT NOT NULL, 
	created_at DOUBLE NOT NULL, 
	CONSTRAINT fk_tokens_player_id FOREIGN KEY(player_id) REFERENCES players (id), 
	CONSTRAINT uq_tokens_sha256 UNIQUE (sha256)
);
CREATE TABLE tournaments (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	"key" TEXT, 
	season_id INTEGER NOT NULL, 
	format TEXT NOT NULL, 
	rounds INTEGER, 
	ranked BOOLEAN NOT NULL, 
	organiser_id INTEGER, 
	series TEXT, 
	every DOUBLE, 
	status TEXT NOT NULL, 
	note TEXT NOT NULL, 
	created_at DOUBLE NOT NULL, 
	starts_at DOUBLE, 
	started_at DOUBLE, 
	ended_at DOUBLE, 
	turn INTEGER, 
	size INTEGER NOT NULL, 
	round INTEGER NOT NULL, 
	pending INTEGER NOT NULL, 
	revision INTEGER NOT NULL, policy INTEGER DEFAULT '1' NOT NULL, zone TEXT, first_at DOUBLE, title TEXT DEFAULT '' NOT NULL, description TEXT DEFAULT '' NOT NULL, refuse_copies BOOLEAN DEFAULT 0 NOT NULL, contest TEXT, pace JSON, allowed_round INTEGER, resting_since DOUBLE, 
	CONSTRAINT pk_tournaments PRIMARY KEY (id), 
	CONSTRAINT ck_tournaments_format CHECK (format IN ('round-robin', 'swiss', 'single-elimination', 'double-elimination')), 
	CONSTRAINT ck_tournaments_status CHECK (status IN ('open', 'running', 'finished', 'cancelled')), 
	CONSTRAINT fk_tournaments_organiser_id FOREIGN KEY(organiser_id) REFERENCES players (id), 
	CONSTRAINT fk_tournaments_season_id FOREIGN KEY(season_id) REFERENCES seasons (id), 
	CONSTRAINT uq_tournaments_name UNIQUE (name), 
	CONSTRAINT uq_tournaments_turn UNIQUE (turn)
);
INSERT INTO "tournaments" VALUES(1,'cup',NULL,6,'swiss',NULL,1,NULL,NULL,NULL,'finished','',1.79888975201725244521e+09,NULL,1.79888975358539414403e+09,1.79888975366413378714e+09,1,2,1,0,2,3,NULL,NULL,'','',0,NULL,NULL,NULL,NULL);
CREATE TABLE webhooks (
	"key" TEXT NOT NULL, 
	leagues TEXT, 
	added_at DOUBLE NOT NULL, 
	not_before DOUBLE NOT NULL, 
	CONSTRAINT pk_webhooks PRIMARY KEY ("key")
);
CREATE INDEX ix_tokens_player_id ON tokens (player_id);
CREATE INDEX ix_entries_player_id_id ON entries (player_id, id);
CREATE INDEX ix_entries_season_id_id ON entries (season_id, id);
CREATE UNIQUE INDEX ix_entries_season_id_turn ON entries (season_id, turn);
CREATE INDEX ix_entries_task_id_player_id ON entries (task_id, player_id);
CREATE INDEX ix_bests_player_id ON bests (player_id);
CREATE INDEX ix_matches_cause_id_status ON matches (cause_id, status);
CREATE INDEX ix_matches_league_listed_id ON matches (league, listed, id);
CREATE INDEX ix_matches_listed_id ON matches (listed, id);
CREATE INDEX ix_matches_status_id ON matches (status, id);
CREATE INDEX ix_matches_tournament_listed_id ON matches (tournament, listed, id);
CREATE INDEX ix_hill_places_entry_id_event_id ON hill_places (entry_id, event_id);
CREATE INDEX ix_seats_entry_id_match_id ON seats (entry_id, match_id);
CREATE INDEX ix_seats_player_id_match_id ON seats (player_id, match_id);
CREATE INDEX ix_ratings_game_score ON ratings (game, score);
CREATE INDEX ix_rivalries_player_id_played_rival_id_game ON rivalries (player_id, played, rival_id, game);
CREATE INDEX ix_tournaments_organiser_id_created_at ON tournaments (organiser_id, created_at);
CREATE INDEX ix_tournaments_series_id ON tournaments (series, id);
CREATE INDEX ix_tournaments_status_starts_at ON tournaments (status, starts_at);
CREATE INDEX ix_rating_steps_game_turn ON rating_steps (game, turn);
CREATE INDEX ix_entrants_player_id_place ON entrants (player_id, place);
CREATE INDEX ix_entrants_tournament_id_place ON entrants (tournament_id, place);
CREATE INDEX ix_reigns_last_event_id ON reigns (last_event_id);
CREATE INDEX ix_reigns_season_id_defences_first_event_id ON reigns (season_id, defences, first_event_id);
CREATE INDEX ix_reigns_season_id_first_event_id ON reigns (season_id, first_event_id);
CREATE INDEX ix_entries_season_id_age_id ON entries (season_id, age, id);
CREATE INDEX ix_entries_player_id_submitted_at_stored_bytes ON entries (player_id, submitted_at, stored_bytes);
CREATE INDEX ix_news_by_id ON news (by_id);
CREATE INDEX ix_news_entry_id ON news (entry_id);
CREATE INDEX ix_news_player_id_id ON news (player_id, id);
CREATE INDEX ix_contests_status ON contests (status);
CREATE INDEX ix_operator_actions_player_id ON operator_actions (player_id);
CREATE INDEX ix_entries_status_season_id_turn ON entries (status, season_id, turn);
CREATE INDEX ix_hill_events_original_id ON hill_events (original_id);
CREATE INDEX ix_hill_events_season_id_id ON hill_events (season_id, id);
CREATE INDEX ix_players_banned_until ON players (banned_until);
CREATE INDEX ix_recovery_secrets_player_id ON recovery_secrets (player_id);
CREATE INDEX ix_entries_imported_author ON entries (imported, author);
CREATE INDEX ix_hill_places_event_id_position ON hill_places (event_id, position);
CREATE INDEX ix_duel_rows_season_id_first_match ON duel_rows (season_id, first_match);
CREATE INDEX ix_announcements_webhook_key_id ON announcements (webhook_key, id);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('tokens',2);
INSERT INTO "sqlite_sequence" VALUES('news',2);
COMMIT;
